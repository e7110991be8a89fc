package dev.shardsort.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.support.text.LosslessText;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Keeps the exact bytes of file names. Java decodes a name by the locale, and silently changes one
 * that is not valid in it. Here the invalid bytes are escaped, as {@link LosslessText} does.
 */
public final class FileNames {
  private static final Pattern DESCRIPTOR_FOLDER =
      Pattern.compile("/dev/fd|/proc/[0-9]+(/task/[0-9]+)?/fd");

  private static final int MAX_LINKS = 40;

  private FileNames() {}

  /** The encoding of names and arguments. */
  public static Charset charset() {
    String name = System.getProperty("sun.jnu.encoding", "UTF-8");
    return Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
  }

  /** The path of a name that a user gave. */
  public static Path toPath(String name) {
    if (name.isEmpty()) {
      throw SortException.usage("a file name is empty");
    }
    try {
      Path path =
          LosslessText.hasEscapes(name)
              ? ofBytes(LosslessText.encode(name, charset()))
              : Path.of(name);
      // If Java could not decode the working folder's name, it would resolve relative paths against
      // the wrong name.
      return LosslessText.mayHaveLostBytes(System.getProperty("user.dir"))
          ? Path.of("/proc/self/cwd").toRealPath().resolve(path)
          : path;
    } catch (InvalidPathException e) {
      throw SortException.usage("invalid file name '" + name + "': " + e.getReason());
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.USAGE, "cannot find the working folder", e);
    }
  }

  /** Whether a path survives conversion to a string, so that it can be given to another process. */
  public static boolean isText(Path path) {
    return !LosslessText.mayHaveLostBytes(path.toString());
  }

  /** Whether a path is an open descriptor, as in /dev/fd/3, and not a file's own name. */
  public static boolean isDescriptor(Path path) {
    Path folder = path.toAbsolutePath().getParent();
    try {
      return folder != null
          && folder.endsWith("fd")
          && DESCRIPTOR_FOLDER.matcher(folder.toRealPath().toString()).matches();
    } catch (IOException noSuchFolder) {
      return false;
    }
  }

  static byte[] toBytes(Path path) {
    String escaped = path.toUri().getRawPath().replace("+", "%2B");
    return URLDecoder.decode(escaped, ISO_8859_1).getBytes(ISO_8859_1);
  }

  /** A URI is the one way to give Java a path byte by byte. */
  private static Path ofBytes(byte[] name) {
    StringBuilder uri = new StringBuilder("/");
    for (byte value : name) {
      uri.append(value == '/' ? "/" : "%" + HexFormat.of().toHexDigits(value));
    }
    Path path = Path.of(URI.create("file://" + uri.toString().replaceAll("/+", "/")));
    return name[0] == '/' ? path : path.subpath(0, path.getNameCount());
  }

  /** What an absolute path really names, once its links are resolved. The file need not exist. */
  public static Path withoutLinks(Path path) throws IOException {
    return withoutLinks(path, MAX_LINKS);
  }

  private static Path withoutLinks(Path path, int linksLeft) throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException missing) {
      Path parent = path.getParent();
      String name = String.valueOf(path.getFileName());
      if (parent == null || linksLeft == 0 || name.equals("..")) {
        throw missing;
      }
      Path inRealParent = withoutLinks(parent, linksLeft).resolve(name);
      return Files.isSymbolicLink(inRealParent)
          ? withoutLinks(
              inRealParent.resolveSibling(Files.readSymbolicLink(inRealParent)), linksLeft - 1)
          : inRealParent;
    }
  }
}
