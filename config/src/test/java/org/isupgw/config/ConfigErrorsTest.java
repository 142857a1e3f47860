package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.config.Samples.BARE;
import static org.isupgw.config.Samples.BASE;
import static org.isupgw.config.Samples.SMALLEST;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ConfigErrorsTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);

  /** One mistake gives one error, and no others that only follow from it. */
  @ParameterizedTest
  @CsvFileSource(resources = "/mistakes.txt", delimiter = '|', quoteCharacter = '`')
  void mistakeInTheSmallestConfiguration(String right, String wrong, String error) {
    assertThat(SMALLEST).contains(lines(right));
    assertThat(errors(SMALLEST.replace(lines(right), lines(wrong))))
        .singleElement()
        .asString()
        .startsWith("configuration:" + error);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/additions.txt", delimiter = '|', quoteCharacter = '`')
  void mistakeAddedToTheBareConfiguration(String added, String error) {
    assertThat(errors(BARE + lines(added)))
        .singleElement()
        .asString()
        .startsWith("configuration:" + error);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/link-mistakes.txt", delimiter = '|')
  void mistakeInTheSignallingLinks(String links, String error) {
    String text =
        BARE.replace("{name: sg1, connect: 127.0.0.1:2905}", "[" + links + "]")
            + "  - {name: second, pointCode: 201, circuits: {cics: 66}}";

    assertThat(errors(text)).singleElement().asString().startsWith("configuration:2: " + error);
  }

  @Test
  void allErrorsComeAtOnceInTheOrderOfTheFile(@TempDir Path folder) throws Exception {
    String text =
        SMALLEST
            .replace("to: core", "to: cor")
            .replace("transport", "trasnport")
            .replace("25s", "25");
    Path file = Files.writeString(folder.resolve("gw.yaml"), text);

    assertThatThrownBy(() -> ConfigLoader.load(file))
        .hasMessage(
            """
            FILE:9: signalling[0].trasnport: unknown key; did you mean transport?
            FILE:21: trunkGroups[0].timers.t7: "25" is not a time; give a number and a unit, \
            as in 500ms, 25s, 5m or 1h
            FILE:34: routes[0].to: there is no trunk group or peer named "cor"; did you mean core?\
            """
                .replace("FILE", file.toString()));
  }

  @Test
  void whatIsNoConfigurationAtAllIsSaidPlainly(@TempDir Path folder) throws Exception {
    Path huge = Files.write(folder.resolve("huge"), new byte[ConfigText.LARGEST + 1]);

    assertThatThrownBy(() -> ConfigLoader.load(folder)).hasMessageContaining("this is a folder");
    assertThatThrownBy(() -> ConfigLoader.load(folder.resolve("x")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> ConfigLoader.load(huge)).hasMessageContaining("larger than 2 MiB");
    assertThat(errors("# nothing\n").get(0)).contains("holds no settings");
    assertThat(errors("a,b\n1,2").get(0)).contains("not a YAML file of keys and values");
    assertThat(errors("a: 1\nb: \0").get(0)).contains(":2: the character U+0000");
    assertThat(errors("a: " + "[".repeat(500)).get(0)).contains("too involved");
    assertThat(errors("a: &a [1]\nb: [" + "*a,".repeat(201) + "]").get(0)).contains("too involved");
  }

  @Test
  void floodOfErrorsIsCutShort() {
    assertThat(errors(BARE + "routes: [" + "x,".repeat(5000) + "]"))
        .hasSize(1001)
        .last()
        .asString()
        .contains("too many errors");
  }

  @Test
  void garbledFileGivesOnlyOneLineErrors() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "",
            ":",
            "-",
            "[",
            "]",
            "{",
            "}",
            "\n",
            " ",
            "\"",
            "&a ",
            "*a",
            "!!int ",
            "~",
            "0",
            "99999999999",
            ",",
            "<<: ",
            "? ",
            "\"\\e\"",
            "\"\\UFFFFFFFF\"",
            "%",
            "|\n",
            "😀");
    int refused = 0;
    for (int round = 0; round < 300 * EFFORT; round++) {
      StringBuilder text = new StringBuilder(SMALLEST.replaceAll(" *#.*", ""));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(6), pieces.get(random.nextInt(pieces.size())));
      }
      List<String> errors = errors(text.toString());
      assertThat(errors).allMatch(line -> line.matches("configuration\\P{Cc}+; \\P{Cc}+"));
      refused += errors.isEmpty() ? 0 : 1;
    }
    assertThat(refused).isGreaterThan(200 * EFFORT);
  }

  private static String lines(String text) {
    return text == null ? "" : text.replace("\\n", "\n").replace("\\t", "\t");
  }

  private static List<String> errors(String yaml) {
    try {
      ConfigLoader.load(yaml, BASE);
      return List.of();
    } catch (ConfigException e) {
      return e.errors().stream().map(ConfigError::toString).toList();
    }
  }
}
