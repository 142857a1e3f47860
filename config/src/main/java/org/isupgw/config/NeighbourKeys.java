package org.isupgw.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the keys of trunk groups and peers that routing and the cause mapping go by. */
final class NeighbourKeys {
  private static final int DEFAULT_REDIRECTIONS = 5;
  private static final int MOST_REDIRECTIONS = 10;

  private final NumberKeys numbers;
  private final boolean hasPortability;
  private final Map<String, Keys> byName = new HashMap<>();

  private record Keys(
      CauseKeys causes,
      Rewriting in,
      Rewriting out,
      boolean looksUp,
      int redirections,
      boolean otherNetwork) {}

  NeighbourKeys(NumberKeys numbers, boolean hasPortability) {
    this.numbers = numbers;
    this.hasPortability = hasPortability;
  }

  void read(Names trunkGroups, Names peers) {
    trunkGroups.entries().forEach((entry, name) -> read(entry, name, 0));
    Parser<Integer> limit = Parsers.integer(0, MOST_REDIRECTIONS);
    peers
        .entries()
        .forEach(
            (entry, name) ->
                read(entry, name, entry.optional("redirections").or(DEFAULT_REDIRECTIONS, limit)));
  }

  /** Reads the files that the keys name, each once. */
  Map<String, NeighbourRules> finish(Document document) {
    Map<TableSource, CauseRows> files = new HashMap<>();
    List<TableSource> tables =
        byName.values().stream()
            .flatMap(k -> k.causes().file().stream())
            .distinct()
            .sorted(Comparator.comparing(table -> table.file().path()))
            .toList();
    for (TableSource table : tables) {
      try {
        files.put(table, CauseFile.read(table, document::warnAll));
      } catch (ConfigException e) {
        document.addAll(e);
      }
    }
    Map<String, NeighbourRules> rules = new HashMap<>();
    byName.forEach((name, keys) -> rules.put(name, rules(keys, files)));
    return rules;
  }

  private static NeighbourRules rules(Keys keys, Map<TableSource, CauseRows> files) {
    List<CauseRows> causes = new ArrayList<>(List.of(keys.causes().rows()));
    keys.causes().file().map(files::get).ifPresent(causes::add);
    return new NeighbourRules(
        causes, keys.in(), keys.out(), keys.looksUp(), keys.redirections(), keys.otherNetwork());
  }

  private void read(Section entry, String name, int redirections) {
    Section rewrite = entry.optional("rewrite").section();
    Value lookup = entry.optional("portabilityLookup");
    boolean looksUp = lookup.or(false, Parsers::flag);
    if (looksUp && !hasPortability) {
      lookup.error("there is no table to look in", "add portability: FILE at the top level");
    }
    byName.put(
        name,
        new Keys(
            CauseKeys.read(entry.optional("causes"), name),
            numbers.rewriting(rewrite.optional("in")),
            numbers.rewriting(rewrite.optional("out")),
            looksUp,
            redirections,
            entry.optional("otherNetwork").or(false, Parsers::flag)));
  }
}
