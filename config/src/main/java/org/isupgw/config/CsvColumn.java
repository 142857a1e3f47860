package org.isupgw.config;

import java.text.Normalizer;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A column that a table may have. Headings are compared without regard to letter case, accents,
 * spaces and punctuation.
 *
 * @param name as in the manual, and under {@code columns}
 * @param heading tests a folded heading
 * @param passedOver whether it is known to mean nothing, so that a table may have several
 */
record CsvColumn(String name, Predicate<String> heading, boolean passedOver) {
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^a-z0-9]");

  static CsvColumn of(String name, String... aliases) {
    return new CsvColumn(
        name,
        Stream.concat(Stream.of(name), Stream.of(aliases))
                .map(CsvColumn::fold)
                .collect(Collectors.toSet())
            ::contains,
        false);
  }

  /** For headings too many to list: the pattern is looked for in the folded heading. */
  static CsvColumn matching(String name, String pattern) {
    return new CsvColumn(
        name, Pattern.compile(pattern).asPredicate().or(fold(name)::equals), false);
  }

  static CsvColumn passedOver(String name, String pattern) {
    return new CsvColumn(name, matching(name, pattern).heading(), true);
  }

  static String fold(String heading) {
    String plain = Normalizer.normalize(heading, Normalizer.Form.NFD).toLowerCase(Locale.ROOT);
    return NOT_A_LETTER.matcher(plain).replaceAll("");
  }
}
