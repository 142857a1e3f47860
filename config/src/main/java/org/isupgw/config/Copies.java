package org.isupgw.config;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Copies a public record. The components that are not named stay, so a new one needs no mention.
 */
final class Copies {
  private Copies() {}

  @SuppressWarnings("unchecked")
  static <R extends Record> R with(R original, Map<String, Object> changed) {
    List<Class<?>> types = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    try {
      for (RecordComponent part : original.getClass().getRecordComponents()) {
        types.add(part.getType());
        values.add(changed.getOrDefault(part.getName(), part.getAccessor().invoke(original)));
      }
      return (R)
          original
              .getClass()
              .getConstructor(types.toArray(Class<?>[]::new))
              .newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a public record can be copied", e);
    }
  }
}
