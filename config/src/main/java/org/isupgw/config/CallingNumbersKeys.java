package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.ScreeningConfig.CallingNumbers;
import org.isupgw.config.ScreeningRows.Read;
import org.isupgw.isup.CauseValue;

/** Reads the {@code callingNumbers} of trunk groups and peers. */
final class CallingNumbersKeys {
  private static final CsvColumn CALLING =
      CsvColumn.of(
          "calling",
          "calling number",
          "number",
          "prefix",
          "block",
          "cli",
          "ddi",
          "Rufnummer",
          "Nummer",
          "hívószám",
          "szám");
  private static final List<CsvColumn> COLUMNS =
      List.of(CALLING, ScreeningFile.MATCH, ScreeningFile.NAME);
  private static final List<NumberPattern> EVERY = List.of(NumberPattern.EVERY);

  private final Optional<NodeConfig> node;
  private final ScreeningRows.Budget budget;
  private final Map<String, CallingNumbers> bySource = new HashMap<>();

  CallingNumbersKeys(Optional<NodeConfig> node, ScreeningRows.Budget budget) {
    this.node = node;
    this.budget = budget;
  }

  Map<String, CallingNumbers> all() {
    return bySource;
  }

  void read(Section entry, String source) {
    Value value = ScreeningSection.given(entry, "callingNumbers");
    if (!value.isPresent() || node.isEmpty()) {
      return;
    }
    // Numbers alone stand for the key allow.
    Section keys = value.hasKeys() ? value.section() : new Section(value.place(), null);
    Value listed = value.hasKeys() ? keys.optional("allow") : value;
    NumberCell.Stated stated = NumberCell.Stated.read(keys);
    ScreeningCells cells = ScreeningCells.inline(node.get(), stated);
    boolean whole = keys.optional("match").or(false, ScreeningCells::isWhole);
    Value fallback = ScreeningSection.given(keys, "default");
    Value bar = keys.optional("bar");
    Value file = ScreeningSection.given(keys, "file");
    if (fallback.isPresent() && bar.isPresent()) {
      bar.error("with a default no call is refused", "remove bar or default");
    } else if (listed.items().isEmpty() && !file.isPresent() && !fallback.isPresent()) {
      value.error("this would refuse every call", "add allow, file or default");
    }
    List<Read> lists = new ArrayList<>(inline(source, listed, text -> caller(cells, text, whole)));
    if (file.isPresent()) {
      ScreeningCells ofFile = new ScreeningCells(node.get(), stated);
      TableSource.read(keys, COLUMNS)
          .ifPresent(table -> lists.addAll(file(source, file, table, ofFile, whole)));
    }
    bySource.put(
        source,
        new CallingNumbers(
            value.place().describe(),
            lists.stream().map(Read::list).toList(),
            fallback.as(text -> defaultNumber(cells, text)),
            new CauseValue(bar.or(ScreeningCells.DEFAULT_CAUSE, CauseKeys::cause))));
  }

  private List<Read> inline(String source, Value listed, Parser<NumberPattern> parser) {
    ScreeningRows rows = new ScreeningRows(listed.place().document(), budget);
    int line = rows.begin(listed.place(), Optional.empty());
    try {
      rows.add(Set.of(source), EVERY, listed.list(parser), ScreeningTable.ALLOW, line);
    } catch (BadValue e) {
      listed.error(e.problem(), e.mend());
    }
    return rows.finish();
  }

  private List<Read> file(
      String source, Value name, TableSource table, ScreeningCells cells, boolean whole) {
    Document document = name.place().document();
    ScreeningRows rows = new ScreeningRows(document, budget, table.file(), name.or("", t -> t));
    var unused = rows.begin(name.place(), Optional.empty());
    Set<String> from = Set.of(source);
    CsvTable.RowReader reader =
        row -> {
          boolean all = row.as(ScreeningFile.MATCH, ScreeningCells::isWhole).orElse(whole);
          NumberPattern caller =
              row.as(CALLING, cell -> caller(cells, cell, all))
                  .orElseThrow(() -> new BadValue("this row has no number", "add one"));
          rows.add(from, EVERY, List.of(caller), ScreeningTable.ALLOW, row.line());
        };
    ScreeningFile.read(
        table,
        COLUMNS,
        header -> {
          if (!header.isWritten()) {
            header.assume(List.of(CALLING));
          }
          header.require(CALLING);
          return reader;
        },
        document);
    return rows.finish();
  }

  /** Privacy does not make a number one's own, so only the lack of a number has a word here. */
  private static NumberPattern caller(ScreeningCells cells, String text, boolean whole)
      throws BadValue {
    NumberPattern caller = cells.calling(text, whole);
    if (caller.equals(NumberPattern.ANONYMOUS) || caller.equals(NumberPattern.WITHHELD)) {
      throw new BadValue(
          "a withheld number is checked like any other", "write none for a call without a number");
    }
    if (caller.isNumber() && !caller.number().startsWith("+") && caller.number().length() > 6) {
      throw new BadValue(
          caller.number() + " has neither a plus sign nor a dialling prefix",
          "write it with + and its country code");
    }
    return caller;
  }

  private static String defaultNumber(ScreeningCells cells, String text) throws BadValue {
    NumberPattern number = cells.number(text, true);
    if (!number.isWhole() || !number.number().startsWith("+") || number.number().length() < 6) {
      throw BadValue.isNot(text, "a whole public number", "write it as in +49301230");
    }
    return number.number();
  }
}
