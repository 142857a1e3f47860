package org.isupgw.config;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.ScreeningRows.Read;

/** Reads {@code screening}. */
final class ScreeningSection {
  /** A call is looked up in each list of its source. */
  static final int MOST_LISTS = 1000;

  private static final List<NumberPattern> EVERY = List.of(NumberPattern.EVERY);

  private final Value section;
  private final Optional<NodeConfig> node;
  private final Names trunkGroups;
  private final Names peers;
  private final Document document;
  private final ScreeningRows.Budget budget = new ScreeningRows.Budget();
  private final ScreeningRows inline;
  private final List<Read> lists = new ArrayList<>();
  private final CallingNumbersKeys callers;

  /** The node is empty if it has errors of its own. */
  ScreeningSection(Value section, Optional<NodeConfig> node, Names trunkGroups, Names peers) {
    this.section = section;
    this.node = node;
    this.trunkGroups = trunkGroups;
    this.peers = peers;
    document = section.place().document();
    inline = new ScreeningRows(document, budget);
    section.items().forEach(item -> entry(item.sectionOr("file")));
    lists.addAll(0, inline.finish());
    if (lists.size() > MOST_LISTS) {
      section.error("there are more than " + MOST_LISTS + " lists", "join some of them");
    }
    callers = new CallingNumbersKeys(node, budget);
    trunkGroups.entries().forEach(callers::read);
    peers.entries().forEach(callers::read);
  }

  /** For a configuration without errors. */
  ScreeningConfig finish(
      List<RouteConfig> routes, List<TrunkGroupConfig> groups, List<String> priorityNumbers) {
    if (section.isPresent()) {
      new ScreeningWarnings(lists, node.orElseThrow(), groups, priorityNumbers).report(routes);
    }
    return new ScreeningConfig(lists.stream().map(Read::list).toList(), callers.all());
  }

  /** Left empty, a condition would make its entry apply to every call. */
  static Value given(Section entry, String key) {
    Value value = entry.optional(key);
    if (value.node() != null && !value.isPresent()) {
      value.error("nothing follows it", "add a value, or remove the key");
    }
    return value;
  }

  private void entry(Section entry) {
    if (node.isEmpty()) {
      entry.ignoreRest();
      return;
    }
    NumberCell.Stated stated = NumberCell.Stated.read(entry);
    ScreeningCells cells = ScreeningCells.inline(node.get(), stated);
    boolean whole = entry.optional("match").or(false, ScreeningCells::isWhole);
    Optional<String> name =
        entry.optional("name").as(Parsers.matching(".{1,64}", "a name", "use up to 64 characters"));
    ScreeningFile.Given given =
        new ScreeningFile.Given(
            sources(given(entry, "from")),
            patterns(given(entry, "prefix"), text -> cells.number(text, whole)),
            patterns(given(entry, "calling"), text -> cells.calling(text, whole)),
            action(entry),
            whole);
    Value file = given(entry, "file");
    if (!file.isPresent()) {
      rows(entry, given, name);
      return;
    }
    TableSource source = TableSource.read(entry, ScreeningFile.COLUMNS).orElse(null);
    if (source != null && lists.size() <= MOST_LISTS) {
      ScreeningRows rows = new ScreeningRows(document, budget, source.file(), file.or("", t -> t));
      var unused = rows.begin(entry.place(), name);
      ScreeningFile reader = new ScreeningFile(given, new ScreeningCells(node.get(), stated), rows);
      ScreeningFile.read(source, ScreeningFile.COLUMNS, reader::open, document);
      lists.addAll(rows.finish());
    }
  }

  private void rows(Section entry, ScreeningFile.Given given, Optional<String> name) {
    try {
      if (given.called().isEmpty()
          && given.calling().isEmpty()
          && !entry.optional("bar").isPresent()) {
        throw new BadValue(
            "this entry names no calls", "add file, calling or prefix; or bar, to bar every call");
      }
      inline.add(
          given.from(),
          given.called().orElse(EVERY),
          given.calling().orElse(EVERY),
          given.action(),
          inline.begin(entry.place(), name));
    } catch (BadValue e) {
      entry.place().error(e.problem(), e.mend());
    }
  }

  private Set<String> sources(Value from) {
    if (!from.isPresent()) {
      Set<String> all = new LinkedHashSet<>(trunkGroups.all());
      all.addAll(peers.all());
      return all;
    }
    if (from.items().isEmpty()) {
      from.error("an empty list matches no call", "add a name, or remove the key for all sources");
    }
    return new LinkedHashSet<>(from.list(name -> RoutesSection.end(name, trunkGroups, peers)));
  }

  private static Optional<List<NumberPattern>> patterns(Value value, Parser<NumberPattern> parser) {
    return value.isPresent() ? Optional.of(value.list(parser)) : Optional.empty();
  }

  private static int action(Section entry) {
    int usual = ScreeningCells.DEFAULT_CAUSE;
    Optional<Integer> bar = entry.optional("bar").as(text -> ScreeningCells.action(text, usual));
    Value allow = given(entry, "allow");
    try {
      return ScreeningCells.action(bar, allow.as(Parsers::flag), usual);
    } catch (BadValue e) {
      allow.error(e.problem(), e.mend());
      return usual;
    }
  }
}
