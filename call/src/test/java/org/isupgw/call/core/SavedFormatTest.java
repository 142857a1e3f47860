package org.isupgw.call.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The names in a saved call are a stored format, which no renaming in the code may change. */
class SavedFormatTest {
  @Test
  void theStoredNamesAreThoseOfThisVersion() throws IOException {
    Path listed = Path.of("src/test/resources/saved-call-" + SavedForms.newest() + ".txt");
    assertThat(SavedForms.describe())
        .as(
            "A component that may be left out (?) can be added to %s. Any other change needs a new"
                + " version, a migration and a fixture",
            listed)
        .containsExactlyElementsOf(Files.readAllLines(listed));
  }
}
