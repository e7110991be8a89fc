package dev.shardsort.worker.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A cluster's secrets: one self-signed certificate with its key, which every node both shows and
 * demands, and the token of the HTTP API. They are stored as three text files in a directory.
 */
public final class Credentials {
  /** What a client is told if the API refuses it. */
  public static final String WRONG_TOKEN =
      "the token is missing or wrong; use a copy of the coordinator's --credentials";

  private static final String CERTIFICATE = "certificate.pem";
  private static final String KEY = "key.pem";
  private static final String TOKEN = "token";
  private static final int TOKEN_BYTES = 32;

  private final String certificatePem;
  private final String keyPem;

  /** Takes the text of the certificate and of its PKCS #8 key. */
  public Credentials(String certificatePem, String keyPem) {
    this.certificatePem = certificatePem;
    this.keyPem = keyPem;
  }

  /** New credentials, held in memory only. */
  public static Credentials generate() {
    return CertificateGenerator.generate();
  }

  /** The directory that is used when no other is named. */
  public static Path defaultDirectory() {
    Optional<Path> named = environmentPath("SHARDSORT_CREDENTIALS");
    Path home = environmentPath("HOME").orElse(Path.of(System.getProperty("user.home")));
    Path configuration =
        environmentPath("XDG_CONFIG_HOME")
            .or(() -> environmentPath("APPDATA"))
            .orElse(home.resolve(".config"));
    return named.orElse(configuration.resolve("shardsort").resolve("credentials"));
  }

  /** Whether the directory holds any of the three files. */
  public static boolean existIn(Path directory) {
    return Stream.of(CERTIFICATE, KEY, TOKEN)
        .anyMatch(name -> Files.exists(directory.resolve(name)));
  }

  /** Whether the directory holds what a node needs. */
  public static boolean areCompleteIn(Path directory) {
    return Files.exists(directory.resolve(CERTIFICATE)) && Files.exists(directory.resolve(KEY));
  }

  /** Stores new credentials that only the owner can read. It never replaces existing ones. */
  public static void create(Path directory) {
    if (existIn(directory)) {
      throw SortException.usage(
          directory + " already holds credentials; remove them to make new ones");
    }
    Credentials fresh = generate();
    byte[] token = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(token);
    try {
      Files.createDirectories(directory, FileIo.permissions(directory, "rwx------"));
      // The certificate comes last: a worker that waits for it then finds the rest.
      write(directory.resolve(KEY), fresh.keyPem);
      write(directory.resolve(TOKEN), HexFormat.of().formatHex(token) + "\n");
      write(directory.resolve(CERTIFICATE), fresh.certificatePem);
    } catch (IOException e) {
      throw SortException.io(
          SortException.Kind.OUTPUT, "cannot write credentials to " + directory, e);
    }
  }

  /** What a node needs. */
  public static Credentials load(Path directory) {
    Credentials loaded = new Credentials(readCertificate(directory), read(directory, KEY));
    try {
      Tls.context(loaded);
    } catch (SortException e) {
      throw SortException.usage(directory + ": " + e.getMessage());
    }
    return loaded;
  }

  /** What a client needs to recognise the coordinator. */
  public static String readCertificate(Path directory) {
    return read(directory, CERTIFICATE);
  }

  /** What a client shows the API. */
  public static String readToken(Path directory) {
    String token = read(directory, TOKEN).strip();
    if (!token.matches("[!-~]+")) {
      throw SortException.usage(directory.resolve(TOKEN) + " must hold one word of ASCII");
    }
    return token;
  }

  /** Compares in a time that does not tell how much was right. */
  public static boolean sameSecret(String shown, String expected) {
    return MessageDigest.isEqual(shown.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  public String certificatePem() {
    return certificatePem;
  }

  public String keyPem() {
    return keyPem;
  }

  private static void write(Path file, String text) throws IOException {
    Path fresh =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    Files.writeString(Files.createFile(fresh, FileIo.ownerOnly(file)), text);
    Files.move(fresh, file);
  }

  private static String read(Path directory, String name) {
    try {
      return new String(Files.readAllBytes(directory.resolve(name)), UTF_8).replace("\ufeff", "");
    } catch (IOException e) {
      throw SortException.usage(
          "cannot read "
              + directory.resolve(name)
              + ": "
              + SortException.reason(e)
              + "\nCopy the coordinator's credentials there, or name them with --credentials.");
    }
  }

  private static Optional<Path> environmentPath(String variable) {
    return Optional.ofNullable(System.getenv(variable))
        .filter(text -> !text.isEmpty())
        .map(Path::of);
  }
}
