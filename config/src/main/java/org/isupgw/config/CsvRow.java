package org.isupgw.config;

import java.util.List;
import java.util.Optional;

/** A row of data. Its cells are stripped of spaces and of a spreadsheet's marks for text. */
record CsvRow(int line, CsvHeader header, List<String> cells) implements Cells {
  /** Empty also if the table has no such column. */
  String get(CsvColumn column) {
    int position = header.position(column);
    return position >= 0 && position < cells.size() ? cells.get(position) : "";
  }

  @Override
  public <T> Optional<T> as(CsvColumn column, Parser<T> parser) throws BadValue {
    String cell = get(column);
    try {
      return cell.isEmpty() ? Optional.empty() : Optional.of(parser.parse(cell));
    } catch (BadValue e) {
      throw new BadValue(header.describe(header.position(column)) + ": " + e.problem(), e.mend());
    }
  }

  /** The position of the next cell that holds something in a column of no known meaning, or -1. */
  int nextStray(int from) {
    for (int i = from; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty() && header.isFree(i)) {
        return i;
      }
    }
    return -1;
  }
}
