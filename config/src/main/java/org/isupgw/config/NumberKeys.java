package org.isupgw.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.NatureOfAddress;

/** Reads the prefixes of routes, and the rules under {@code rewrite}. */
final class NumberKeys {
  private static final Map<String, NatureOfAddress> NATURES =
      Map.of(
          "subscriber", NatureOfAddress.SUBSCRIBER,
          "unknown", NatureOfAddress.UNKNOWN,
          "national", NatureOfAddress.NATIONAL,
          "international", NatureOfAddress.INTERNATIONAL);
  static final Parser<NatureOfAddress> NATURE =
      text ->
          Objects.requireNonNull(
              NATURES.get(Parsers.word(NATURES.keySet().stream().sorted().toList()).parse(text)));
  static final Parser<String> REPLACEMENT =
      Parsers.matching(
          "\\+?([0-9][0-9A-E]{0,29})?", "a number or its start", "write digits, as in +4930 or 0");
  private static final Parser<String> NUMBER =
      Parsers.matching("\\+?[0-9][0-9A-E]{0,29}", "a number", "write it as in +4930123456 or 112");

  private final Optional<NodeConfig> node;

  /** The node is empty if it has errors of its own. */
  NumberKeys(Optional<NodeConfig> node) {
    this.node = node;
  }

  /** The start of a number as routes see it: +E.164, or a short one that has no such form. */
  Optional<String> prefix(Value value) {
    Optional<String> prefix = value.as(this::prefix);
    prefix
        .filter(text -> node.filter(n -> text.startsWith(n.countryCode())).isPresent())
        .ifPresent(
            text ->
                value
                    .place()
                    .warn(
                        "without a plus sign this matches only numbers that have no +E.164 form",
                        "write +" + text + " if it starts with the country code"));
    return prefix;
  }

  /** Like {@link #prefix}, where at least one digit is needed. */
  Optional<String> number(Value value) {
    return value.as(NUMBER).flatMap(sound -> prefix(value));
  }

  Rewriting rewriting(Value value) {
    Section numbers = value.section();
    return new Rewriting(rules(numbers.optional("called")), rules(numbers.optional("calling")));
  }

  /** A number that was dialled with a national or international prefix has lost it by then. */
  private String prefix(String text) throws BadValue {
    boolean dialled =
        node.stream()
            .flatMap(n -> Stream.of(n.nationalPrefix(), n.internationalPrefix()))
            .anyMatch(escape -> !escape.isEmpty() && text.startsWith(escape));
    boolean isShort = !dialled && text.matches("[0-9][0-9A-E]{0,29}");
    return isShort || text.equals("+") ? text : RoutesSection.prefix(text);
  }

  private Map<String, Rewriting.Rule> rules(Value list) {
    Map<String, Rewriting.Rule> rules = new HashMap<>();
    for (Section entry : list.sections()) {
      Optional<Rewriting.Rule> rule = rule(entry);
      Rewriting.Rule first = rule.map(r -> rules.putIfAbsent(r.prefix(), r)).orElse(null);
      if (first != null) {
        entry.place().error(first.label() + " has the same prefix", "keep one of them");
      }
    }
    return rules;
  }

  private Optional<Rewriting.Rule> rule(Section entry) {
    Value given = entry.optional("prefix");
    Optional<String> prefix = given.isPresent() ? prefix(given) : Optional.of("");
    Value with = entry.optional("with");
    Value set = entry.optional("set");
    Optional<NatureOfAddress> nature = entry.optional("nature").as(NATURE);
    if (with.isPresent() == set.isPresent()) {
      entry
          .place()
          .error(
              "a rule needs either with or set",
              "give with: for a new prefix (\"\" for none), or set: for a whole new number");
      return Optional.empty();
    }
    Optional<String> replacement = set.isPresent() ? set.as(NUMBER) : with.as(REPLACEMENT);
    String label = entry.place().describe();
    return prefix.flatMap(
        start ->
            replacement.map(r -> new Rewriting.Rule(label, start, r, set.isPresent(), nature)));
  }
}
