package org.isupgw.console.reload;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.isupgw.config.Setting;

/**
 * Goes through the values of a configuration. Each has a key such as {@code
 * sip.peers[core].auth.password}, which stays as it is when other entries come and go.
 */
final class Leaves {
  private final BiFunction<String, Setting.Text, Setting.Text> change;

  private Leaves(BiFunction<String, Setting.Text, Setting.Text> change) {
    this.change = change;
  }

  static Setting.Keys map(
      Setting.Keys settings, BiFunction<String, Setting.Text, Setting.Text> change) {
    return new Leaves(change).keys("", settings);
  }

  /** By their keys, in the order of the file. */
  static Map<String, Setting.Text> find(Setting.Keys settings, Predicate<Setting.Text> wanted) {
    Map<String, Setting.Text> found = new LinkedHashMap<>();
    map(
        settings,
        (key, text) -> {
          if (wanted.test(text)) {
            found.put(key, text);
          }
          return text;
        });
    return found;
  }

  private Setting.Keys keys(String start, Setting.Keys section) {
    Map<String, Setting> all = new LinkedHashMap<>();
    section.all().forEach((key, value) -> all.put(key, any(start + key, value)));
    return new Setting.Keys(all);
  }

  /** A single entry has the same key whether or not it is written as a list. */
  private Setting any(String key, Setting setting) {
    List<Setting> items = setting.items();
    List<String> labels = Entries.labels(items);
    List<Setting> changed = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Setting item = items.get(i);
      boolean labelled = items.size() > 1 || item.get("name").isPresent();
      String own = labelled ? key + "[" + labels.get(i) + "]" : key;
      changed.add(
          item instanceof Setting.Text text
              ? change.apply(own, text)
              : item instanceof Setting.Keys keys ? keys(own + ".", keys) : any(own, item));
    }
    return setting instanceof Setting.Items ? new Setting.Items(changed) : changed.get(0);
  }
}
