package org.isupgw.media.mgcp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.control.Lines;
import org.isupgw.media.control.NamePattern;

/** The wildcards in the names of endpoints. */
final class EndpointNames {
  private static final Pattern RANGES = Pattern.compile("([^\\[]*+)\\[([\\d,-]++)]");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private static final int MAX_DIGITS = 9;

  /** Ranges that stand for more beginnings than this are tested name by name. */
  private static final int MAX_STEMS = 1 << 14;

  private EndpointNames() {}

  /** What {@link #namedBy} takes in, and where to look for it. */
  static NamePattern pattern(String wildcard) {
    Predicate<String> meant = namedBy(wildcard);
    List<String> stems = List.of("");
    String separator = "";
    for (String term : terms(wildcard)) {
      List<String> spellings = spellings(term, MAX_STEMS / stems.size());
      if (spellings.isEmpty()) {
        String fixed = separator + term.split("[*\\[]", 2)[0];
        return new NamePattern(List.of(), joined(stems, fixed, List.of("")), meant);
      }
      stems = joined(stems, separator, spellings);
      separator = "/";
    }
    return new NamePattern(stems, joined(stems, "@", List.of("")), meant);
  }

  /** All that a term may stand for, also with leading zeros; empty if that is more than most. */
  private static List<String> spellings(String term, int most) {
    Matcher ranges = RANGES.matcher(term);
    if (!ranges.matches()) {
      return term.endsWith("*") ? List.of() : List.of(term);
    }
    List<String> all = new ArrayList<>();
    for (String range : ranges.group(2).split(",", -1)) {
      Matcher ends = RANGE.matcher(range);
      if (!ends.matches()) {
        continue;
      }
      int last = Integer.parseInt(ends.group(ends.group(2) == null ? 1 : 2));
      for (int number = Integer.parseInt(ends.group(1)); number <= last; number++) {
        for (String digits = "" + number; digits.length() <= MAX_DIGITS; digits = "0" + digits) {
          all.add(ranges.group(1) + digits);
        }
        if (all.size() > most) {
          return List.of();
        }
      }
    }
    return all;
  }

  private static List<String> joined(List<String> heads, String middle, List<String> tails) {
    return heads.stream().flatMap(head -> tails.stream().map(end -> head + middle + end)).toList();
  }

  /**
   * The endpoints that a name takes in. In it "*" stands for all of a term or more (2.1.2), and
   * "[1-15,17]" for those numbers (E.5).
   */
  static Predicate<String> namedBy(String wildcard) {
    String[] wanted = terms(wildcard);
    List<Predicate<String>> tests = Arrays.stream(wanted).map(EndpointNames::term).toList();
    return endpoint -> {
      String[] actual = terms(endpoint);
      for (int i = 0; i < wanted.length; i++) {
        if (i == actual.length || !tests.get(i).test(actual[i])) {
          return false;
        }
      }
      return wanted.length == actual.length || wanted[wanted.length - 1].endsWith("*");
    };
  }

  private static Predicate<String> term(String wanted) {
    if (wanted.endsWith("*")) {
      return actual -> actual.startsWith(wanted.substring(0, wanted.length() - 1));
    }
    Matcher ranges = RANGES.matcher(wanted);
    if (!ranges.matches()) {
      return wanted::equals;
    }
    String prefix = ranges.group(1);
    List<String> list = List.of(ranges.group(2).split(",", -1));
    return actual ->
        actual.startsWith(prefix)
            && list.stream().anyMatch(range -> holds(range, actual.substring(prefix.length())));
  }

  private static boolean holds(String range, String digits) {
    Matcher ends = RANGE.matcher(range);
    if (!ends.matches() || !NUMBER.matcher(digits).matches()) {
      return false;
    }
    int number = Integer.parseInt(digits);
    String last = ends.group(ends.group(2) == null ? 1 : 2);
    return number >= Integer.parseInt(ends.group(1)) && number <= Integer.parseInt(last);
  }

  /** The domain is left out: there is one gateway, and it may call itself by another name. */
  private static String[] terms(String endpoint) {
    return Lines.key(endpoint).split("@", -1)[0].split("/", -1);
  }
}
