package org.isupgw.config;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code portability}, and the file that it names. */
final class PortabilityFile {
  private static final int MOST_ERRORS = 100;

  /** Each look-up of a number goes through all its rows. */
  private static final int MOST_ROWS_OF_A_NUMBER = 100;

  private final TableSource source;
  private final NodeConfig node;
  private final NumberCell.Stated form;
  private final CsvTable table;
  private final List<ConfigError> errors = new ArrayList<>();
  private Optional<DateCell.Order> order;
  private boolean heedsCodes = true;
  private int line;

  private PortabilityFile(
      TableSource source, NodeConfig node, NumberCell.Stated form, Optional<DateCell.Order> order) {
    this.source = source;
    this.node = node;
    this.form = form;
    this.order = order;
    table = new CsvTable(source, PortabilityColumns.ALL, CsvTable.Unknown.LEAVE);
  }

  static Optional<PortabilityTable> read(Value value, Optional<NodeConfig> node) {
    if (!value.isPresent()) {
      return Optional.empty();
    }
    Section keys = value.sectionOr("file");
    NumberCell.Stated form = NumberCell.Stated.read(keys);
    Optional<DateCell.Order> order = keys.optional("dates").as(DateCell::order);
    Optional<TableSource> source = TableSource.read(keys, PortabilityColumns.ALL);
    if (source.isEmpty() || node.isEmpty()) {
      return Optional.empty();
    }
    PortabilityFile file = new PortabilityFile(source.get(), node.get(), form, order);
    try {
      PortabilityTable table = file.read();
      value.place().document().warnAll(file.table.warnings());
      return Optional.of(table);
    } catch (ConfigException e) {
      value.place().document().addAll(e);
      return Optional.empty();
    }
  }

  private PortabilityTable read() throws ConfigException {
    PortabilityRows.Builder builder = new PortabilityRows.Builder();
    if (!readInto((national, port, at) -> builder.add(national, port))) {
      heedsCodes = false;
      return read();
    }
    PortabilityRows rows = builder.build();
    Map<Long, Map<Port, Integer>> conflicts = new HashMap<>();
    boolean plain = !rows.hasDates() && rows.outcomes().stream().noneMatch(Port.Outcome::deleted);
    for (int row = 0; row < rows.size() && conflicts.size() < MOST_ERRORS; ) {
      List<Port> ports = rows.portsFrom(row);
      if (ports.size() > MOST_ROWS_OF_A_NUMBER || hasConflict(ports)) {
        conflicts.put(rows.keyAt(row), new HashMap<>());
      } else if (!plain) {
        warnOfWiderRows(rows, rows.keyAt(row), ports);
      }
      row += ports.size();
    }
    if (!conflicts.isEmpty()) {
      // The table keeps no line numbers, so they take a second reading.
      readInto((national, port, at) -> reportConflict(conflicts, national, port, at));
    }
    return new PortabilityTable(rows, node.timeZone());
  }

  /** False if the numbers turn out to be whole, so that their codes must not go before them. */
  private boolean readInto(PortedRanges.Blocks blocks) throws ConfigException {
    PortedNumbers numbers = new PortedNumbers(node, form, heedsCodes);
    PortedRanges ranges = new PortedRanges();
    DateCell dates = new DateCell(node, order, new OrderOfFile());
    table.read(
        header -> {
          PortabilityRow ports = new PortabilityRow(table, header, dates, node);
          return row -> {
            line = row.line();
            PortedNumbers.Ends ends = numbers.read(row);
            Port port = ports.read(row);
            if (ends.first().equals(ends.last())) {
              blocks.add(ends.first(), port, line);
            } else {
              ranges.add(ends, port, line);
            }
          };
        });
    if (numbers.repeatCodes()) {
      return false;
    }
    numbers.doubts().forEach(this::report);
    ranges.emit(blocks, this::error);
    if (!errors.isEmpty()) {
      errors.sort(Comparator.comparingInt(ConfigError::line));
      throw new ConfigException(errors);
    }
    return true;
  }

  private void report(PortedNumbers.Doubt doubt) {
    if (doubt.refuses()) {
      error(doubt.line(), doubt.reason());
    } else {
      String problem = doubt.reason().problem();
      table.warn(problem, doubt.line(), problem, doubt.reason().mend());
    }
  }

  private void error(int at, BadValue fault) {
    if (errors.size() < MOST_ERRORS) {
      errors.add(new ConfigError(source.file().toString(), at, "", fault.problem(), fault.mend()));
    }
  }

  private static boolean hasConflict(List<Port> ports) {
    return ports.size() > 1
        && ports.stream().anyMatch(one -> ports.stream().anyMatch(one::conflictsWith));
  }

  private void reportConflict(
      Map<Long, Map<Port, Integer>> conflicts, String national, Port port, int at) throws BadValue {
    Map<Port, Integer> seen = conflicts.get(PortabilityRows.key(national));
    if (seen == null) {
      return;
    }
    String number = "+" + node.countryCode() + national;
    for (Map.Entry<Port, Integer> other : seen.entrySet()) {
      Port first = other.getKey();
      if (first.conflictsWith(port)) {
        String says =
            first.isDeletion() ? "is deleted" : "has routing number " + first.routingNumber();
        throw new BadValue(
            "%s %s on line %d".formatted(number, says, other.getValue()),
            "keep one of the two rows, or give them different dates in a column \"valid from\"");
      }
    }
    if (seen.size() == MOST_ROWS_OF_A_NUMBER && !seen.containsKey(port)) {
      throw new BadValue(
          number + " has more than " + MOST_ROWS_OF_A_NUMBER + " rows",
          "remove those that have ended");
    }
    seen.putIfAbsent(port, at);
  }

  /**
   * The narrower row counts, but a reader may expect the later one to, or a deletion to cut a hole.
   */
  private void warnOfWiderRows(PortabilityRows rows, long key, List<Port> ports) {
    Port own = ports.stream().max(Comparator.comparingLong(Port::from)).orElseThrow();
    boolean idle = own.isDeletion() && ports.stream().noneMatch(own::deletes);
    for (long block = key; block > 1; block /= 10) {
      for (Port wider : block == key ? ports : rows.ports(block)) {
        if (block == key && wider.outcome().depth() >= own.outcome().depth()) {
          continue;
        }
        if (idle && !wider.isDeletion() && wider.overlaps(own)) {
          table.warn(
              "deletion",
              0,
              "%s is deleted but has no row of its own, so it stays ported with the wider row"
                  .formatted(name(key)),
              "split the wider row if it is to end for these numbers");
        } else if (!own.isDeletion()
            && wider.from() > own.from()
            && wider.overlaps(own)
            && (wider.isDeletion() || !wider.routingNumber().equals(own.routingNumber()))) {
          table.warn(
              "wider",
              0,
              "%s keeps routing number %s, although a wider row has a later date"
                  .formatted(name(key), own.routingNumber()),
              "end or remove the narrower row if the later one is to count");
        }
      }
    }
  }

  private String name(long key) {
    return "+" + node.countryCode() + PortabilityRows.number(key);
  }

  /** Judges 01/02/2027 by the other dates of the file, which takes a reading of its own. */
  private final class OrderOfFile implements DateCell.Arbiter {
    private boolean searched;

    @Override
    public DateCell.Order decide(String cell, LocalDate later) throws BadValue {
      if (!searched) {
        searched = true;
        order = shownOrder();
      }
      if (order.isPresent()) {
        return order.get();
      }
      BadValue unclear = DateCell.unclear(cell, DateCell.STATE_ORDER);
      if (!later.isBefore(LocalDate.now(node.timeZone()))) {
        throw unclear;
      }
      table.warn(
          "dates",
          line,
          unclear.problem() + "; both are past, and the day is taken",
          unclear.mend());
      return DateCell.Order.DMY;
    }

    private Optional<DateCell.Order> shownOrder() {
      DateCell dates = new DateCell(node, Optional.empty(), (cell, later) -> DateCell.Order.DMY);
      try {
        table.read(
            header ->
                row -> {
                  var unused = dates.read(row.get(PortabilityColumns.VALID_FROM));
                  unused = dates.read(row.get(PortabilityColumns.VALID_UNTIL));
                });
      } catch (ConfigException e) {
        // The reading that asked meets the same faults, and reports them.
        return dates.shownOrder();
      }
      return dates.shownOrder();
    }
  }
}
