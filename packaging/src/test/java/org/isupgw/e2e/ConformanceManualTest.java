package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.e2e.ConformancePage.Named;
import org.isupgw.e2e.ConformancePage.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be told of docs/conformance.md before {@link ConformanceRunCheck}, and its means. */
class ConformanceManualTest {
  @Test
  void everyRowThatClaimsSomethingNamesATest() throws IOException {
    assertThat(ConformancePage.read().unprovenRows()).isEmpty();
  }

  @Test
  void everyNamedMethodExists() throws IOException {
    List<Source> sources = ConformancePage.sources(ConformancePage.ROOT);
    List<Named> named = ConformancePage.read().tests();
    List<Named> missing = new ArrayList<>();
    for (Named test : named) {
      Pattern declaration = Pattern.compile("(?:void|boolean|>)\\s+" + test.method() + "\\(");
      boolean found = false;
      for (Source source : sources) {
        found |=
            source.type().equals(test.type())
                && declaration.matcher(Files.readString(source.file())).find();
      }
      if (!found || test.method().isEmpty()) {
        missing.add(test);
      }
    }
    assertThat(named).isNotEmpty();
    assertThat(missing).isEmpty();
  }

  @Test
  void aRowIsReadWithItsFurtherMethodsAndBareClasses() {
    ConformancePage page =
        new ConformancePage(
            """
            | done | what the status means |
            | 1 | reset | done | `ResetTest.one`, `.two`; `CodecInterop`. `rerouteOn` decides |
            | 2 | blocking | deviates | as above |
            | 3 | multirate | not done | refused |
            """);
    assertThat(page.tests())
        .containsExactly(
            new Named("ResetTest", "one"),
            new Named("ResetTest", "two"),
            new Named("CodecInterop", ""));
    assertThat(page.unprovenRows()).containsExactly("| 2 | blocking | deviates | as above |");
  }

  @Test
  void onlyWhatPassedSinceTheLastChangeCounts(@TempDir Path module) throws Exception {
    Source source = new Source(module, Files.createFile(module.resolve("ResetTest.java")));
    Path folder = Files.createDirectories(module.resolve("target/surefire-reports"));
    Files.writeString(
        folder.resolve("TEST-a.GroupResetTest.xml"),
        "<testsuite><testcase name='other'/></testsuite>");
    Path report =
        Files.writeString(
            folder.resolve("TEST-a.ResetTest.xml"),
            """
            <testsuite>
              <testcase name="plain"/>
              <testcase name="rows(int)[1]"/>
              <testcase name="disabled"><skipped/></testcase>
              <testcase name="broken"><error/></testcase>
              <testcase name="mixed(int)[1]"/>
              <testcase name="mixed(int)[2]"><failure/></testcase>
            </testsuite>
            """);
    TestReports reports = new TestReports("target");
    assertThat(reports.passed(source)).containsExactlyInAnyOrder("plain", "rows");

    Files.setLastModifiedTime(report, FileTime.fromMillis(0));
    assertThat(reports.passed(source)).isEmpty();
  }
}
