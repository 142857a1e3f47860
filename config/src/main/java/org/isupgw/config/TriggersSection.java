package org.isupgw.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.isupgw.config.InConfig.ConnectedNumber;
import org.isupgw.config.InConfig.Interactions;
import org.isupgw.config.InConfig.Scp;
import org.isupgw.config.InConfig.Table;
import org.isupgw.config.InConfig.Trigger;
import org.isupgw.isup.CauseValue;

/** Reads {@code in.triggers}. */
final class TriggersSection {
  /** The prefixes and sources of a trigger multiply, and each pair takes memory. */
  private static final int MOST_PAIRS = 10_000;

  private static final Duration GUARD = Duration.ofSeconds(10);
  private static final Parser<String> POINT = Parsers.word(List.of("2", "3", "12"));

  /** The source is empty for a trigger that takes calls from all. */
  private record Pair(String source, String prefix) {}

  private final InSection.Context context;
  private final ScpsSection scps;
  private final InTablesSection tables;
  private final Map<Pair, Place> places = new HashMap<>();
  private final List<Trigger> triggers = new ArrayList<>();

  TriggersSection(InSection.Context context, ScpsSection scps, InTablesSection tables) {
    this.context = context;
    this.scps = scps;
    this.tables = tables;
  }

  List<Trigger> read(Value list) {
    list.sections().forEach(this::read);
    return triggers;
  }

  private void read(Section entry) {
    List<String> prefixes = prefixes(entry.required("prefix", "\"+49800\""));
    Optional<Set<String>> from = sources(entry.optional("from"));
    Optional<Scp> scp = scps.named(entry.optional("scp"));
    Optional<Table> table = tables.named(entry.optional("table"));
    boolean assist = entry.optional("assist").or(false, Parsers::flag);
    checkService(entry, assist);
    int serviceKey = entry.optional("serviceKey").or(0, InSection.IDENTIFIER);
    int point = Integer.parseInt(entry.optional("detectionPoint").or("3", POINT));
    OptionalInt digits = digits(entry.optional("digits"), prefixes);
    Duration guard = entry.optional("guard").or(GUARD, Parsers::interval);
    Optional<CauseValue> release = defaultRelease(entry.optional("default"));
    Interactions interactions = interactions(entry.optional("interactions").section());
    if (from.isEmpty() || !claim(prefixes, from.get(), entry.place())) {
      return;
    }
    for (String prefix : prefixes) {
      triggers.add(
          new Trigger(
              entry.place().describe(),
              prefix,
              serviceKey,
              scp,
              table,
              from.get(),
              point,
              digits,
              assist,
              guard,
              release,
              interactions));
    }
  }

  /** As in a route, a lone plus sign takes short numbers too. */
  private List<String> prefixes(Value list) {
    return list.items().stream()
        .flatMap(item -> context.numbers().prefix(item).stream())
        .map(prefix -> prefix.equals("+") ? "" : prefix)
        .distinct()
        .toList();
  }

  /** Empty if they are wrong, since no names would mean all. */
  private Optional<Set<String>> sources(Value list) {
    if (list.isPresent() && list.items().isEmpty()) {
      list.error("an empty list matches no call", "add a name, or remove the key");
    }
    Set<String> names = new LinkedHashSet<>(list.list(context::source));
    return list.isPresent() && names.isEmpty() ? Optional.empty() : Optional.of(names);
  }

  private static void checkService(Section entry, boolean assist) {
    Value scp = entry.optional("scp");
    Value table = entry.optional("table");
    if (scp.isPresent() && table.isPresent()) {
      table.error("a trigger asks either an SCP or a table", "remove scp or table");
    } else if (table.isPresent() && assist) {
      entry.optional("assist").error("only an SCP can be assisted", "remove it, or name an scp");
    } else if (!table.isPresent()) {
      entry.required("scp", "scp1 (or table: and the name of a local table)");
      // AssistRequestInstructions has no service key.
      if (scp.isPresent() && !assist) {
        entry.required("serviceKey", "10");
      }
    }
  }

  private static OptionalInt digits(Value value, List<String> prefixes) {
    int least =
        prefixes.stream().mapToInt(prefix -> prefix.replace("+", "").length()).max().orElse(1);
    Optional<Integer> digits = value.as(Parsers.integer(1, 32));
    if (digits.isPresent() && digits.get() < least) {
      value.error(
          "the prefix alone has " + least + " digits",
          "count the whole number, with its country code");
    }
    return digits.map(OptionalInt::of).orElse(OptionalInt.empty());
  }

  private static Optional<CauseValue> defaultRelease(Value value) {
    if (value.hasKeys()) {
      return value.section().required("release", "31").as(CauseKeys::cause).map(CauseValue::new);
    }
    boolean continues =
        value.or(
            false,
            text -> {
              if (!text.equalsIgnoreCase("continue") && !text.equalsIgnoreCase("release")) {
                throw BadValue.isNot(text, "known", "use continue, or a cause as in {release: 31}");
              }
              return text.equalsIgnoreCase("continue");
            });
    return continues ? Optional.empty() : Optional.of(CauseValue.NORMAL_UNSPECIFIED);
  }

  private static Interactions interactions(Section keys) {
    Interactions usual = Interactions.DEFAULT;
    Parser<Boolean> allowed = either("allowed", "not-allowed");
    Parser<Boolean> accept = either("accept", "reject");
    Parser<Boolean> pass = either("pass", "suppress");
    return new Interactions(
        keys.optional("diversion").or(usual.diversionAllowed(), allowed),
        keys.optional("offering").or(usual.offeringAllowed(), allowed),
        keys.optional("conferenceAtDestination").or(usual.conferenceAtDestination(), accept),
        keys.optional("conferenceAtOrigin").or(usual.conferenceAtOrigin(), accept),
        keys.optional("suspend").or(usual.suspend(), TriggersSection::suspend),
        keys.optional("bothway").or(usual.bothway(), either("required", "not-required")),
        keys.optional("connectedNumber")
            .or(usual.connectedNumber(), Parsers.choice(ConnectedNumber.class)),
        keys.optional("transferNotification").or(usual.transferNotification(), pass),
        keys.optional("diversionNotification").or(usual.diversionNotification(), pass));
  }

  private static Parser<Boolean> either(String yes, String no) {
    return text -> Parsers.word(List.of(yes, no)).parse(text).equals(yes);
  }

  /** ETR 164, table C.1. */
  private static Optional<Duration> suspend(String text) throws BadValue {
    if (text.equalsIgnoreCase("t6")) {
      return Optional.empty();
    }
    Duration limit = Parsers.duration(text);
    if (!limit.isZero() && (limit.toMillis() < 4000 || limit.toMillis() > 10_000)) {
      throw BadValue.isNot(text, "a value of T-SUS", "use 0s, 4s to 10s, or t6");
    }
    return Optional.of(limit);
  }

  /** Says whether there is room. */
  private boolean claim(List<String> prefixes, Set<String> from, Place place) {
    Set<String> sources = from.isEmpty() ? Set.of("") : from;
    if (places.size() + (long) prefixes.size() * sources.size() > MOST_PAIRS) {
      place.error(
          "the triggers have more than " + MOST_PAIRS + " pairs of prefix and source",
          "use shorter prefixes, and leave single numbers to the SCP or a table");
      return false;
    }
    boolean free = true;
    for (String source : sources) {
      for (String prefix : prefixes) {
        Place first = places.putIfAbsent(new Pair(source, prefix), place);
        if (first != null) {
          free = false;
          place.error(
              first.describe() + " has the same prefix and from",
              "keep one of them, or tell them apart by from");
        }
      }
    }
    return free;
  }
}
