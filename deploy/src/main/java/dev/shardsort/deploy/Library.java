package dev.shardsort.deploy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.xml.sax.SAXException;

/** A jar in a local Maven repository, with the licences that its POM or a parent POM declares. */
record Library(Path jar, String group, String artifact, List<String> licences) {
  static Library of(Path repository, Path jar) throws IOException {
    Path place = repository.relativize(jar);
    int depth = place.getNameCount();
    String group = place.subpath(0, depth - 3).toString().replaceAll("[/\\\\]", ".");
    String artifact = place.getName(depth - 3).toString();
    String version = place.getName(depth - 2).toString();
    return new Library(jar, group, artifact, licences(repository, group, artifact, version));
  }

  String fileName() {
    return jar.getFileName().toString();
  }

  private static List<String> licences(
      Path repository, String group, String artifact, String version) throws IOException {
    Path pom =
        repository.resolve(
            Path.of(group.replace('.', '/'), artifact, version, artifact + "-" + version + ".pom"));
    try {
      Document project =
          DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(pom.toFile());
      XPath query = XPathFactory.newInstance().newXPath();
      List<String> names = new ArrayList<>();
      int count =
          query.evaluateExpression("count(/project/licenses/license)", project, Integer.class);
      for (int i = 1; i <= count; i++) {
        names.add(
            query.evaluate("normalize-space(/project/licenses/license[" + i + "]/name)", project));
      }
      String parent = query.evaluate("/project/parent/artifactId", project);
      if (!names.isEmpty() || parent.isEmpty()) {
        return names;
      }
      return licences(
          repository,
          query.evaluate("/project/parent/groupId", project),
          parent,
          query.evaluate("/project/parent/version", project));
    } catch (ParserConfigurationException | SAXException | XPathExpressionException e) {
      throw new IOException("cannot read " + pom, e);
    }
  }
}
