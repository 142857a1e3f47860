package org.isupgw.call.form;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Consumer;

/**
 * A stored form with its earlier versions. The records are those of the newest version, and any
 * other is reached step by step. It is for any thread.
 *
 * @param steps the first leads from version 1 to version 2
 */
public record Versioned<T extends Record>(Forms<T> form, List<Step> steps) {
  public static final int OLDEST = 1;

  private static final String KEY = "v";

  /** Between a version and the next. Each direction changes the JSON in place. */
  public record Step(Consumer<ObjectNode> up, Consumer<ObjectNode> down) {}

  /** Zero if it names none. */
  public static int versionOf(JsonNode json) {
    return json.path(KEY).asInt();
  }

  public int newest() {
    return OLDEST + steps.size();
  }

  public boolean knows(int version) {
    return OLDEST <= version && version <= newest();
  }

  public ObjectNode write(T value, int version) {
    require(version);
    ObjectNode json = form.write(value);
    for (int from = newest(); from > version; from--) {
      stepTo(from).down().accept(json);
    }
    return json.put(KEY, version);
  }

  /** Throws a RuntimeException for what is no such value. The JSON is left as it is. */
  public T read(JsonNode json) {
    int version = versionOf(json);
    require(version);
    if (version == newest()) {
      return form.read(json);
    }
    ObjectNode copy = json.deepCopy();
    for (int to = version + 1; to <= newest(); to++) {
      stepTo(to).up().accept(copy);
    }
    return form.read(copy);
  }

  private Step stepTo(int version) {
    return steps.get(version - OLDEST - 1);
  }

  private void require(int version) {
    if (!knows(version)) {
      throw new IllegalArgumentException("version " + version + " is not known");
    }
  }
}
