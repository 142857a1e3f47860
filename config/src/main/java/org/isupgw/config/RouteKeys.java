package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Action;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Order;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Medium;

/**
 * The keys of a route, before its lists are multiplied. Beside the name of a route file they are
 * the defaults of its rows.
 *
 * @param when empty if these keys are wrong
 */
record RouteKeys(
    String name,
    String destination,
    List<String> from,
    List<String> routingNumbers,
    List<String> prefixes,
    List<String> callers,
    List<Optional<Category>> categories,
    List<Optional<Medium>> bearers,
    Optional<ScheduleKeys.Keys> when,
    Action action) {
  /** What a call record keeps of a word. */
  private static final int LONGEST_LABEL = 128;

  private static final Pattern CHEAPEST =
      Pattern.compile("(?i)cheapest([- ]?first)?|(least[- ]?)?cost|lcr");
  private static final Parser<Order> ORDER = Parsers.choice(Order.class);

  static final Parser<Integer> WEIGHT = Parsers.integer(1, 10_000);
  static final Parser<String> ROUTING_NUMBER =
      Parsers.matching(
          "[0-9A-E]{1," + PortabilityTable.LONGEST_ROUTING_NUMBER + "}",
          "a routing number or its start",
          "write up to 8 signals, 0-9 and A-E, as in D123 or 916001");

  /**
   * @param whole whether the entry is a route, which needs a source, and a target or a bar
   */
  static RouteKeys read(
      Section entry, boolean whole, RouteEnds ends, NumberKeys numbers, Costs costs) {
    Value source = whole ? entry.required("from", "exchange") : entry.optional("from");
    List<String> from = source.list(ends::end).stream().distinct().toList();
    List<String> routingNumbers =
        each(entry.optional("routingNumber"), "", item -> item.as(ROUTING_NUMBER).stream());
    // A lone plus sign takes short numbers too.
    List<String> prefixes =
        each(
            entry.optional("prefix"),
            "",
            v -> numbers.prefix(v).stream().map(p -> p.equals("+") ? "" : p));
    List<String> callers = each(entry.optional("calling"), "", v -> numbers.prefix(v).stream());
    List<Optional<Category>> categories =
        each(
            entry.optional("category"),
            Optional.empty(),
            v -> v.as(RouteKeys::categories).stream().flatMap(List::stream));
    List<Optional<Medium>> bearers =
        each(entry.optional("bearer"), Optional.empty(), v -> v.as(RouteKeys::bearer).stream());
    Rewriting rewrite = numbers.rewriting(entry.optional("rewrite"));
    Value bar = entry.optional("bar");
    Value to = bar.isPresent() || !whole ? entry.optional("to") : entry.required("to", "core");
    boolean readdresses =
        !whole || !rewrite.called().isEmpty() || entry.optional("routingNumber").isPresent();
    List<Target> targets = new ArrayList<>();
    for (Value item : to.items()) {
      Section keys = item.hasKeys() ? item.section() : null;
      Value name = keys == null ? item : keys.required("name", "core");
      int weight = keys == null ? 0 : keys.optional("weight").or(0, WEIGHT);
      Optional<BigDecimal> cost =
          keys == null ? Optional.empty() : keys.optional("cost").as(costs::yaml);
      name.as(text -> ends.target(text, from, readdresses, targets))
          .ifPresent(named -> targets.add(new Target(named, weight, cost)));
    }
    Value rerouteOn = entry.optional("rerouteOn");
    Action action =
        new Action(
            targets,
            entry.optional("order").or(Order.LISTED, RouteKeys::order),
            rerouteOn.isPresent()
                ? causes(Parsers.numbers(rerouteOn, 1, CauseKeys.LAST_CAUSE))
                : RouteConfig.REROUTE_ON,
            bar.as(CauseKeys::cause).map(CauseValue::new),
            rewrite,
            entry.optional("priority").or(false, Parsers::flag));
    try {
      checkBar(bar.isPresent(), to.isPresent(), action.priority());
    } catch (BadValue e) {
      bar.error(e.problem(), e.mend());
    }
    return new RouteKeys(
        entry.optional("name").or("", RouteKeys::label),
        entry.optional("destination").or("", RouteKeys::label),
        from,
        routingNumbers,
        prefixes,
        callers,
        categories,
        bearers,
        ScheduleKeys.read(entry),
        action);
  }

  /** For one source. */
  double combinations() {
    return 1.0
        * routingNumbers.size()
        * prefixes.size()
        * callers.size()
        * categories.size()
        * bearers.size();
  }

  RouteConfig route(RouteConfig.Origin origin, Schedule schedule) {
    List<Match> matches = Match.all(routingNumbers, prefixes, callers, categories, bearers);
    return new RouteConfig(origin, name, destination, from, matches, schedule, action);
  }

  static void checkBar(boolean bar, boolean to, boolean priority) throws BadValue {
    if (bar && to) {
      throw new BadValue("a route either bars its calls or sends them on", "remove bar or to");
    } else if (bar && priority) {
      throw new BadValue("a barred call has no use for priority", "remove bar or priority");
    }
  }

  /** A name or a destination, on one line. */
  static String label(String text) throws BadValue {
    if (text.length() > LONGEST_LABEL) {
      throw new BadValue(
          BadValue.quote(text) + " is too long", "use at most " + LONGEST_LABEL + " characters");
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return text.replaceAll("\\p{Cc}+", " ").strip();
      }
    }
    return text;
  }

  static Order order(String text) throws BadValue {
    return CHEAPEST.matcher(text).matches() ? Order.CHEAPEST : ORDER.parse(text);
  }

  static Set<CauseValue> causes(List<Integer> values) {
    return values.stream().map(CauseValue::new).collect(Collectors.toUnmodifiableSet());
  }

  static List<Optional<Category>> categories(String text) throws BadValue {
    List<Category> named = CallKinds.categories(text);
    if (named.isEmpty()) {
      throw BadValue.isNot(text, "a calling category", CallKinds.categoryMend());
    }
    return named.stream().map(Optional::of).toList();
  }

  static Optional<Medium> bearer(String text) throws BadValue {
    return Optional.of(
        CallKinds.bearer(text)
            .orElseThrow(() -> BadValue.isNot(text, "a bearer", CallKinds.bearerMend())));
  }

  /** The values of a condition, or the one that holds for all calls if it is not given. */
  private static <T> List<T> each(Value condition, T always, Function<Value, Stream<T>> reader) {
    if (!condition.isPresent()) {
      return List.of(always);
    }
    if (condition.items().isEmpty()) {
      condition.error("an empty list matches no call", "add a value, or remove the key");
    }
    return condition.items().stream().flatMap(reader).distinct().toList();
  }
}
