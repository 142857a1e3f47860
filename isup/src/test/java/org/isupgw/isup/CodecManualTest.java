package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodecManualTest {
  @Test
  void theExampleCompilesAndPrintsWhatThePageSays(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("..", "docs", "codec.md"));
    Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path classes =
        Path.of(IsupCodec.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    String printed =
        Programs.run(
            folder,
            List.of(
                java.toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes.toString(),
                source.toString()));

    assertThat(printed).isEqualToNormalizingNewlines(block(page, "text"));
  }

  private static String block(String page, String language) {
    return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
        .matcher(page)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }
}
