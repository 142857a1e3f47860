package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file and the commands that docs/ims-recipe.md shows. {@link ImsInterop} makes its calls. */
class ImsRecipeIT {
  private static final String EXAMPLE = "config/examples/ims.yaml";

  @Test
  void theCommandsPrintWhatThePageShows(@TempDir Path folder) throws Exception {
    String page = Files.readString(Program.ROOT.resolve("docs/ims-recipe.md"));
    String yaml = block(page, "yaml");
    assertThat(Program.ROOT.resolve(EXAMPLE)).hasContent(yaml);
    Files.createDirectories(folder.resolve(EXAMPLE).getParent());
    Files.writeString(folder.resolve(EXAMPLE), yaml);

    List<String> sessions = List.of(block(page, "console").split("\\$ bin/isupgw "));
    assertThat(sessions).hasSize(3);
    for (String session : sessions.subList(1, sessions.size())) {
      List<String> lines = session.lines().toList();
      try (Program program = Program.isupgw(folder, lines.get(0).split(" "))) {
        assertThat(program.endsWith(0).lines())
            .containsSubsequence(lines.subList(1, lines.size()))
            .noneMatch(line -> line.contains("warning"));
      }
    }
  }

  private static String block(String page, String language) {
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```", start));
  }
}
