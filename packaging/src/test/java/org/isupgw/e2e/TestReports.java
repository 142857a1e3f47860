package org.isupgw.e2e;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.isupgw.e2e.ConformancePage.Source;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Reads what Surefire and Failsafe have reported, in the build folder of each module. */
record TestReports(String buildFolder) {
  /** The methods of a class that have run and passed since its source was last changed. */
  Set<String> passed(Source source) throws IOException, SAXException, ParserConfigurationException {
    Set<String> ran = new HashSet<>();
    Set<String> failed = new HashSet<>();
    for (String plugin : List.of("surefire-reports", "failsafe-reports")) {
      Path folder = source.module().resolve(buildFolder).resolve(plugin);
      if (!Files.exists(folder)) {
        continue;
      }
      try (DirectoryStream<Path> reports =
          Files.newDirectoryStream(folder, "TEST-*." + source.type() + "{,$*}.xml")) {
        for (Path report : reports) {
          if (Files.getLastModifiedTime(report).compareTo(Files.getLastModifiedTime(source.file()))
              >= 0) {
            read(report, ran, failed);
          }
        }
      }
    }
    ran.removeAll(failed);
    return ran;
  }

  private static void read(Path report, Set<String> ran, Set<String> failed)
      throws IOException, SAXException, ParserConfigurationException {
    NodeList cases =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(report.toFile())
            .getElementsByTagName("testcase");
    for (int i = 0; i < cases.getLength(); i++) {
      Element one = (Element) cases.item(i);
      // One case of a parameterized test is called method(Types)[3].
      String method = one.getAttribute("name").split("\\W", 2)[0];
      if (has(one, "failure", "error")) {
        failed.add(method);
      } else if (!has(one, "skipped")) {
        ran.add(method);
      }
    }
  }

  private static boolean has(Element testCase, String... outcomes) {
    return Stream.of(outcomes).anyMatch(tag -> testCase.getElementsByTagName(tag).getLength() > 0);
  }
}
