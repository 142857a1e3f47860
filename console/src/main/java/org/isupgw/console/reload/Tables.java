package org.isupgw.console.reload;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.isupgw.config.CauseRows;
import org.isupgw.config.ChargingConfig;
import org.isupgw.config.Config;
import org.isupgw.config.PortabilityTable;

/** Compares the rows of the CSV files that two configurations name. */
final class Tables {
  private Tables() {}

  /** One line for each kind of table. */
  static void compare(Config before, Config after, Changes changes) {
    if (before.portability().isPresent() && after.portability().isPresent()) {
      numbers(before.portability().get(), after.portability().get(), changes);
    }
    RoutingChanges.compare(before.routing(), after.routing(), changes);
    ScreeningChanges.compare(before.screening(), after.screening(), changes);
    charging(before.charging(), after.charging(), changes);
    after.trunkGroups().forEach(it -> causes("trunkGroups", it.name(), before, after, changes));
    after.sip().peers().forEach(it -> causes("sip.peers", it.name(), before, after, changes));
  }

  private static void numbers(PortabilityTable before, PortabilityTable after, Changes changes) {
    PortabilityTable.Difference difference = before.differenceTo(after, changes.mostRows());
    for (PortabilityTable.Porting row : difference.first()) {
      changes.add("portability[" + row.number() + "]", row.before(), row.after());
    }
    changes.addUnlisted("portability", difference.count() - difference.first().size());
  }

  private static void charging(ChargingConfig before, ChargingConfig after, Changes changes) {
    fileRows("charging.bands[", before.bandsOfFiles(), after.bandsOfFiles(), changes);
    fileRows("charging.tariffs[band ", before.pricesOfFiles(), after.pricesOfFiles(), changes);
  }

  private static <K> void fileRows(
      String start, Map<K, ?> before, Map<K, ?> after, Changes changes) {
    for (K row : Differences.union(after, before)) {
      if (!Objects.equals(before.get(row), after.get(row))) {
        changes.add(start + row + "]", before.get(row), after.get(row));
      }
    }
  }

  private static void causes(
      String list, String name, Config before, Config after, Changes changes) {
    Optional<CauseRows> old = causeFile(before, name);
    Optional<CauseRows> next = causeFile(after, name);
    if (old.isPresent() && next.isPresent()) {
      String key = list + "[" + name + "].causes.file";
      rows(key + "[to-sip, cause ", old.get().toSip(), next.get().toSip(), changes);
      rows(key + "[to-isup, status ", old.get().toIsup(), next.get().toIsup(), changes);
    }
  }

  /** The file's rows come after those in the configuration itself. */
  private static Optional<CauseRows> causeFile(Config config, String name) {
    return Optional.ofNullable(config.neighbours().get(name))
        .flatMap(rules -> rules.causes().stream().skip(1).findFirst());
  }

  private static void rows(
      String start, Map<Integer, Integer> before, Map<Integer, Integer> after, Changes changes) {
    for (int row : new TreeSet<>(Differences.union(before, after))) {
      if (!Objects.equals(before.get(row), after.get(row))) {
        String key = start + (row == CauseRows.OTHER ? "other" : row) + "]";
        changes.addSetting(key, before.get(row), after.get(row));
      }
    }
  }
}
