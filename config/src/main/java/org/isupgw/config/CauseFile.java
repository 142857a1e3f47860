package org.isupgw.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads an interconnect's cause table: in each row a direction, a cause and a status. */
final class CauseFile {
  private static final CsvColumn DIRECTION =
      CsvColumn.matching("direction", "direction|richtung|irany");
  private static final CsvColumn WORDS =
      CsvColumn.passedOver(
          "meaning", "text$|name$|phrase|descr|meaning|bedeutung|beschreibung|szoveg");
  private static final CsvColumn STATUS =
      CsvColumn.matching("status", "status|sip|response|antwort");
  private static final CsvColumn CAUSE =
      CsvColumn.matching("cause", "cause|ursache|isup|^q(850|931)|^ok");

  /** From the particular to the general: a "SIP cause" is a status. */
  static final List<CsvColumn> COLUMNS = List.of(DIRECTION, WORDS, STATUS, CAUSE);

  /** With only the letters left: to-sip, ISUP to SIP and ISUP->SIP are all one. */
  private static final Pattern TO_SIP = Pattern.compile("(isup)?tosip");

  private static final Pattern TO_ISUP = Pattern.compile("(sip)?toisup");

  private final Direction toSip = new Direction("cause");
  private final Direction toIsup = new Direction("status");

  private final CsvTable table;

  private CauseFile(TableSource source) {
    table = new CsvTable(source, COLUMNS, CsvTable.Unknown.LEAVE);
  }

  static CauseRows read(TableSource source, Consumer<List<ConfigError>> warnings)
      throws ConfigException {
    CauseFile file = new CauseFile(source);
    file.table.read(
        header -> {
          header.assume(List.of(DIRECTION, CAUSE, STATUS));
          return file::row;
        });
    warnings.accept(file.table.warnings());
    return new CauseRows(
        String.valueOf(source.file().path().getFileName()), file.toSip.rows, file.toIsup.rows);
  }

  private void row(CsvRow row) throws BadValue {
    for (int i = row.nextStray(0); i >= 0; i = row.nextStray(i + 1)) {
      table.passOver(row, i);
    }
    int line = row.line();
    String written = row.get(DIRECTION).toLowerCase(Locale.ROOT);
    String direction = written.replaceAll("->|=>|[>→]", "to").replaceAll("[\\s_\\p{Pd}]", "");
    String cause = row.get(CAUSE);
    String status = row.get(STATUS);
    if (TO_SIP.matcher(direction).matches()) {
      toSip.add(CauseKeys.orOther(CauseKeys::cause).parse(cause), CauseKeys.failure(status), line);
    } else if (TO_ISUP.matcher(direction).matches()) {
      toIsup.add(
          CauseKeys.orOther(CauseKeys::received).parse(status), CauseKeys.cause(cause), line);
    } else if (direction.equals("both")) {
      toSip.add(CauseKeys.cause(cause), CauseKeys.failure(status), line);
      toIsup.add(CauseKeys.failure(status), CauseKeys.cause(cause), line);
    } else {
      throw BadValue.isNot(
          row.get(DIRECTION),
          "a direction",
          "write to-sip, to-isup or both, then the cause, then the status");
    }
  }

  /** The rows of one direction. One that is repeated counts once. */
  private static final class Direction {
    final Map<Integer, Integer> rows = new HashMap<>();
    private final Map<Integer, Integer> lines = new HashMap<>();
    private final String kind;

    Direction(String kind) {
      this.kind = kind;
    }

    void add(int key, int value, int line) throws BadValue {
      Integer first = rows.putIfAbsent(key, value);
      lines.putIfAbsent(key, line);
      if (first != null && first != value) {
        throw new BadValue(
            "%s %s is mapped to %d on line %d"
                .formatted(kind, key == CauseRows.OTHER ? "other" : key, first, lines.get(key)),
            "keep one of the two rows for this direction");
      }
    }
  }
}
