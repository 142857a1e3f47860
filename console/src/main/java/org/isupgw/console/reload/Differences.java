package org.isupgw.console.reload;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.config.Setting;
import org.jspecify.annotations.Nullable;

/** Compares two configurations as they are written, key by key. */
final class Differences {
  /** Lists of entries, which may be written as a single one. */
  private static final Set<String> LISTS =
      Set.of(
          "networks",
          "signalling",
          "mediaGateways",
          "trunkGroups",
          "sip.peers",
          "profiles",
          "routes",
          "routeFiles",
          "priceFiles",
          "screening",
          "charging.bands",
          "charging.tariffs",
          "in.scps",
          "in.triggers");

  private final Changes changes;

  private Differences(Changes changes) {
    this.changes = changes;
  }

  static void compare(Setting.Keys before, Setting.Keys after, Changes changes) {
    Differences differences = new Differences(changes);
    for (String key : union(after.all(), before.all())) {
      differences.compare(key, before.all().get(key), after.all().get(key));
    }
  }

  private void compare(String key, @Nullable Setting written, @Nullable Setting rewritten) {
    if (identity(written).equals(identity(rewritten))) {
      return;
    }
    Setting before = written == null ? null : written.plain();
    Setting after = rewritten == null ? null : rewritten.plain();
    if (areEntries(key, before, after)) {
      for (Entries.Match entry : Entries.match(items(before), items(after))) {
        compare(key + "[" + entry.label() + "]", entry.before(), entry.after());
      }
    } else if (hasKeys(before, key) && hasKeys(after, key)) {
      compareKeys(key, before, after);
    } else if (before instanceof Setting.Text old
        && after instanceof Setting.Text next
        && old.value().equals(next.value())) {
      changes.addSetting(key, before, after + " with other contents");
    } else {
      changes.addSetting(key, before, after);
    }
  }

  /** An entry that is added or removed is one change, but any other section is one for each key. */
  private static boolean hasKeys(@Nullable Setting setting, String key) {
    return !key.endsWith(".to")
        && (setting == null ? !key.endsWith("]") : setting instanceof Setting.Keys);
  }

  private void compareKeys(String key, @Nullable Setting before, @Nullable Setting after) {
    Map<String, Setting> old = before instanceof Setting.Keys keys ? keys.all() : Map.of();
    Map<String, Setting> next = after instanceof Setting.Keys keys ? keys.all() : Map.of();
    if (old.isEmpty() && next.isEmpty()) {
      changes.addSetting(key, before, after);
    }
    for (String inner : union(next, old)) {
      compare(key + "." + inner, old.get(inner), next.get(inner));
    }
  }

  private static boolean areEntries(String key, @Nullable Setting before, @Nullable Setting after) {
    return LISTS.contains(key)
        || (!key.endsWith(".to")
            && (before instanceof Setting.Items || after instanceof Setting.Items)
            && Stream.concat(items(before).stream(), items(after).stream())
                .allMatch(item -> item instanceof Setting.Keys));
  }

  private static List<Setting> items(@Nullable Setting list) {
    return list == null ? List.of() : list.items();
  }

  private static String identity(@Nullable Setting setting) {
    return setting == null ? "" : setting.identity();
  }

  static <K> Set<K> union(Map<K, ?> first, Map<K, ?> second) {
    Set<K> keys = new LinkedHashSet<>(first.keySet());
    keys.addAll(second.keySet());
    return keys;
  }
}
