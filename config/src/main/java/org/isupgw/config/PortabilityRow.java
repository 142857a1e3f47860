package org.isupgw.config;

import static org.isupgw.config.PortabilityColumns.ACTIVE;
import static org.isupgw.config.PortabilityColumns.DAY_OF_DELETION;
import static org.isupgw.config.PortabilityColumns.DELETED;
import static org.isupgw.config.PortabilityColumns.RECIPIENT;
import static org.isupgw.config.PortabilityColumns.STATUS;
import static org.isupgw.config.PortabilityColumns.VALID_FROM;
import static org.isupgw.config.PortabilityColumns.VALID_UNTIL;

import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads what the rows of one portability file say of their numbers. */
final class PortabilityRow {
  private static final int MOST_REMEMBERED = 10_000;
  private static final Pattern SIGNALS =
      Pattern.compile("[0-9A-E]{1," + PortabilityTable.LONGEST_ROUTING_NUMBER + "}");
  private static final Pattern GERMAN_ROUTING_NUMBER = Pattern.compile("[Dd] ?[0-9]{3}");
  private static final Pattern AREA = Pattern.compile("0[1-9][0-9]{1,4}");

  private static final Pattern EIGHT_DIGIT_DATE =
      Pattern.compile("20[0-9]{2}[01][0-9][0-3][0-9]|[0-3][0-9][01][0-9]20[0-9]{2}");

  // Folded, as headings are. The letters are those of add, port, new and update, and of delete,
  // Löschung and Zurück.
  private static final Pattern PORTS =
      Pattern.compile(
          "|[apnu]|active?|aktiv|ported|port(in|ing)?|portiert|portierung|add(ed)?|insert|create|new|neu|update|change|modify"
              + "|anderung|valid|gultig|ok|done|completed?|erledigt|confirmed|bestatigt|hordozott|ervenyes|uj");
  private static final Pattern PLANNED =
      Pattern.compile("planned|scheduled|geplant|terminiert|tervezett");
  private static final Pattern DELETES =
      Pattern.compile(
          "[dlz]|del(eted?)?|removed?|inactive|inaktiv|gelo?e?scht|lo?e?sch(en|ung)|cancell?(ed)?|storn(o|iert)|rejected"
              + "|abgelehnt|expired|abgelaufen|terminated|disconnect(ed)?|abgeschaltet|returned|ruckfall"
              + "|notported|nichtportiert|ungultig|invalid|torolt|torolve|torles|megszunt");
  private static final Pattern YES = Pattern.compile("1|x|y|yes|j|ja|true|wahr|igen|igaz");
  private static final Pattern NO = Pattern.compile("0|n|no|nein|false|falsch|nem|hamis");

  private final CsvTable table;
  private final CsvColumn routing;
  private final DateCell dates;
  private final DateCell strayDates;
  private final boolean untilIsFirstDayWithout;
  private final Map<String, String> routingNumbers = new HashMap<>();
  private final Map<String, String> words = new HashMap<>();
  private final Instant now = Instant.now();

  PortabilityRow(CsvTable table, CsvHeader header, DateCell dates, NodeConfig node)
      throws BadValue {
    this.table = table;
    this.dates = dates;
    routing = PortabilityColumns.complete(header);
    strayDates = new DateCell(node, Optional.empty(), (cell, later) -> DateCell.Order.DMY);
    untilIsFirstDayWithout =
        header.has(VALID_UNTIL)
            && DAY_OF_DELETION
                .matcher(CsvColumn.fold(header.heading(header.position(VALID_UNTIL))))
                .find();
  }

  Port read(CsvRow row) throws BadValue {
    for (int i = row.nextStray(0); i >= 0; i = row.nextStray(i + 1)) {
      checkStray(row, i);
    }
    long from =
        row.as(VALID_FROM, dates::read)
            .flatMap(when -> when)
            .map(when -> Port.second(when.start()))
            .orElse(0L);
    long until =
        row.as(VALID_UNTIL, dates::read)
            .flatMap(when -> when)
            .map(when -> Port.second(untilIsFirstDayWithout ? when.start() : when.end()))
            .orElse(Port.NEVER);
    if (until < from) {
      throw new BadValue(
          "the port ends before it starts",
          "mend the dates, or state their order: dates: dmy or mdy");
    }
    boolean deleted = isDeleted(row, from);
    String number = deleted && row.get(routing).isEmpty() ? "" : routingNumber(row);
    return new Port(
        new Port.Outcome(number, deleted, Port.Outcome.DEEPEST),
        from,
        deleted ? Port.NEVER : until);
  }

  private boolean isDeleted(CsvRow row, long from) throws BadValue {
    CsvHeader header = row.header();
    boolean deleted = header.has(DELETED) && row.as(DELETED, this::isYes).orElse(false);
    if (header.has(ACTIVE)) {
      deleted |=
          !row.as(ACTIVE, this::isYes)
              .orElseThrow(
                  () ->
                      new BadValue("it is not said whether this row is active", "write yes or no"));
    }
    if (row.get(STATUS).isEmpty()) {
      return deleted;
    }
    String status = word(row.get(STATUS));
    if (PORTS.matcher(status).matches() || (from > 0 && PLANNED.matcher(status).matches())) {
      return deleted;
    }
    if (DELETES.matcher(status).matches()) {
      return true;
    }
    throw new BadValue(
        "the status %s does not tell whether the number is ported"
            .formatted(BadValue.quote(row.get(STATUS))),
        "write active or deleted, or " + header.mend(header.position(STATUS)));
  }

  private boolean isYes(String cell) throws BadValue {
    boolean yes = YES.matcher(word(cell)).matches();
    if (!yes && !NO.matcher(word(cell)).matches()) {
      throw BadValue.isNot(cell, "yes or no", "write one of these two");
    }
    return yes;
  }

  private String word(String cell) {
    String word = words.get(cell);
    if (word == null) {
      word = CsvColumn.fold(cell).isEmpty() ? cell : CsvColumn.fold(cell);
      if (words.size() < MOST_REMEMBERED) {
        words.put(cell, word);
      }
    }
    return word;
  }

  private String routingNumber(CsvRow row) throws BadValue {
    String cell = row.get(routing);
    String signals = routingNumbers.get(cell);
    if (signals == null) {
      signals = signals(cell);
      if (routingNumbers.size() < MOST_REMEMBERED) {
        routingNumbers.put(cell, signals);
      }
    }
    String recipient = row.get(RECIPIENT);
    if (!recipient.isEmpty()
        && GERMAN_ROUTING_NUMBER.matcher(recipient).matches()
        && !signals(recipient).endsWith(signals)) {
      throw new BadValue(
          "both %s and %s could be the routing number".formatted(cell, recipient),
          row.header().mend(row.header().position(routing)));
    }
    return signals;
  }

  private static String signals(String cell) throws BadValue {
    if (cell.isEmpty()) {
      throw new BadValue("the routing number is missing", "add it after a comma or a semicolon");
    }
    String signals = NumberCell.compact(cell).toUpperCase(Locale.ROOT);
    if (!SIGNALS.matcher(signals).matches()) {
      throw BadValue.isNot(
          cell,
          "a routing number",
          "write up to 8 signals, 0-9 and A-E, as in D123 or 916001, or say under columns which column has them");
    }
    return signals;
  }

  /** A cell of no known meaning is refused if the row would mean something else with it. */
  private void checkStray(CsvRow row, int position) throws BadValue {
    String cell = row.cells().get(position);
    CsvHeader header = row.header();
    String could = meaning(cell, row, header.heading(position).isEmpty());
    if (!could.isEmpty()) {
      throw new BadValue(
          "%s in %s could be %s".formatted(BadValue.quote(cell), header.describe(position), could),
          header.mend(position));
    }
    table.passOver(row, position);
  }

  /** What a stray cell could be; empty if nothing. */
  private String meaning(String cell, CsvRow row, boolean unheaded) {
    String given = row.get(routing);
    if (GERMAN_ROUTING_NUMBER.matcher(cell).matches()) {
      return cell.equalsIgnoreCase(given) ? "" : "the routing number";
    }
    if (NumberCell.isDate(cell) || EIGHT_DIGIT_DATE.matcher(cell).matches()) {
      return isFuture(cell) ? "the day on which the port starts or ends" : "";
    }
    if (!CsvTable.isFigure(cell)) {
      return cell.length() > 1 && DELETES.matcher(word(cell)).matches()
          ? "the status of the port"
          : "";
    }
    if (AREA.matcher(cell).matches() && isLocal(row, cell)) {
      return "the area code";
    }
    boolean likeGiven = cell.length() == given.length() || (unheaded && cell.length() > 2);
    if (likeGiven
        && !cell.equals(given)
        && CsvTable.isFigure(given)
        && !GERMAN_ROUTING_NUMBER.matcher(given).matches()) {
      return "the routing number";
    }
    return isLikeNumber(cell, row.get(PortabilityColumns.NUMBER)) ? "the end of a range" : "";
  }

  private boolean isFuture(String cell) {
    try {
      return strayDates.read(cell).filter(when -> when.start().isAfter(now)).isPresent();
    } catch (BadValue e) {
      return false;
    }
  }

  private static boolean isLocal(CsvRow row, String area) {
    String number = row.get(PortabilityColumns.NUMBER);
    return !row.header().has(PortabilityColumns.AREA_CODE)
        && number.matches("[1-9].*")
        && !number.contains(area.substring(1));
  }

  private static boolean isLikeNumber(String cell, String number) {
    return cell.length() == number.length()
        && cell.regionMatches(0, number, 0, (number.length() + 1) / 2);
  }
}
