package org.isupgw.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.isup.Category;
import org.isupgw.isup.Medium;

/** The words for calling categories and bearers, in routes and on the command line. */
public final class CallKinds {
  public static final Map<String, List<Category>> CATEGORIES =
      Map.of(
          "ordinary", List.of(Category.ORDINARY),
          "priority", List.of(Category.PRIORITY),
          "payphone", List.of(Category.PAYPHONE),
          "data", List.of(Category.DATA_CALL),
          "test", List.of(Category.TEST_CALL),
          "unknown", List.of(Category.UNKNOWN),
          "operator",
              List.of(
                  Category.NATIONAL_OPERATOR,
                  Category.OPERATOR_FRENCH,
                  Category.OPERATOR_ENGLISH,
                  Category.OPERATOR_GERMAN,
                  Category.OPERATOR_RUSSIAN,
                  Category.OPERATOR_SPANISH));

  public static final Map<String, Medium> BEARERS =
      Map.of(
          "speech", Medium.SPEECH,
          "3.1khz", Medium.AUDIO_3_1_KHZ,
          "64k", Medium.UNRESTRICTED_64K,
          "64k-preferred", Medium.PREFERRED_64K);

  private CallKinds() {}

  /** Those that a word or a decimal code stands for; none for any other text. */
  public static List<Category> categories(String text) {
    return text.matches("[0-9]{1,3}") && Integer.parseInt(text) <= 0xFF
        ? List.of(new Category(Integer.parseInt(text)))
        : CATEGORIES.getOrDefault(text.toLowerCase(Locale.ROOT), List.of());
  }

  public static Optional<Medium> bearer(String text) {
    return Optional.ofNullable(BEARERS.get(text.toLowerCase(Locale.ROOT)));
  }

  /** What to do about a wrong category. */
  public static String categoryMend() {
    return "use " + sorted(CATEGORIES.keySet()) + " or a code from 0 to 255";
  }

  /** What to do about a wrong bearer. */
  public static String bearerMend() {
    return "use one of " + sorted(BEARERS.keySet());
  }

  private static String sorted(Set<String> words) {
    return words.stream().sorted().collect(Collectors.joining(", "));
  }
}
