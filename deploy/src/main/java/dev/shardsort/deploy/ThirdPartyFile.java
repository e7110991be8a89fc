package dev.shardsort.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes THIRD-PARTY: every library that is shipped, its licence, and its notices. A notice comes
 * from the jar itself, or from {@code deploy/notices/ARTIFACT.txt} if the jar leaves it out.
 */
public final class ThirdPartyFile {
  private static final String INTRODUCTION =
      """
      shardsort comes with the libraries below, in lib and lib/s3. The Bouncy Castle
      jars (bc*) are joined into lib/unsigned-bouncycastle.jar, and lib/native holds
      copies of the native code in the jars of jna, zstd-jni, jlibdeflate and snappy-java.

      If there is a Java runtime in lib/runtime, its licences are in lib/runtime/legal.
      It is made from the OpenJDK release that lib/runtime/release names.

      """;

  private static final Pattern NOTICE_IN_JAR =
      Pattern.compile("(META-INF/)?[^/]*(LICENSE|NOTICE)(\\.txt|\\.md)?");

  /** These ask for no notice beyond the Apache licence's text, which ends the file. */
  private static final Pattern NEEDS_NO_NOTICE = Pattern.compile("Apache|0BSD|MIT-0");

  private static final String RULE = "=".repeat(80);

  private ThirdPartyFile() {}

  /** The arguments: the local Maven repository, the class path, the notices' folder, the output. */
  public static void main(String[] arguments) throws IOException {
    Path repository = Path.of(arguments[0]);
    List<Library> libraries = new ArrayList<>();
    for (String entry : arguments[1].split(File.pathSeparator, -1)) {
      Path jar = Path.of(entry);
      if (entry.endsWith(".jar") && !jar.getFileName().toString().startsWith("shardsort-")) {
        libraries.add(Library.of(repository, jar));
      }
    }
    libraries.sort(Comparator.comparing(Library::fileName));
    Files.writeString(Path.of(arguments[3]), text(libraries, Path.of(arguments[2])));
  }

  /** Fails if a library's licence asks for a notice that is not there. */
  static String text(List<Library> libraries, Path noticeFolder) throws IOException {
    StringBuilder text = new StringBuilder(INTRODUCTION);
    Map<String, Set<String>> jarsByNotice = new LinkedHashMap<>();
    for (Library library : libraries) {
      String licences = String.join("; ", library.licences());
      Path ownNotice = noticeFolder.resolve(library.artifact() + ".txt");
      List<String> notices = noticesIn(library.jar());
      if (Files.exists(ownNotice)) {
        notices.add(Files.readString(ownNotice));
      }
      if (notices.isEmpty() && !NEEDS_NO_NOTICE.matcher(licences).find()) {
        throw new IOException(library.fileName() + " lacks its licence; put that in " + ownNotice);
      }
      text.append("%s (%s)\n    %s\n".formatted(library.fileName(), library.group(), licences));
      for (String notice : notices) {
        jarsByNotice
            .computeIfAbsent(notice.replace("\r", "").strip(), same -> new LinkedHashSet<>())
            .add(library.fileName());
      }
    }
    jarsByNotice.forEach((notice, jars) -> text.append(section(String.join("\n", jars), notice)));
    String apache = Files.readString(noticeFolder.resolve("Apache-2.0.txt"));
    return text.append(section("Every library under the Apache License 2.0", apache)).toString();
  }

  private static List<String> noticesIn(Path jar) throws IOException {
    List<String> notices = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (NOTICE_IN_JAR.matcher(entry.getName()).matches()) {
          notices.add(new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
    return notices;
  }

  private static String section(String heading, String body) {
    return String.join("\n", "", RULE, heading, RULE, "", body, "");
  }
}
