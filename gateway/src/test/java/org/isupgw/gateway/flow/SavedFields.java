package org.isupgw.gateway.flow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;

/**
 * Follows the fields marked {@link Saved}, through the classes or through the objects of a call.
 */
final class SavedFields {
  /** Values that are no records; clocks and timers, which are saved as deadlines; and a name. */
  private static final Set<Class<?>> ATOMS =
      Set.of(IsupMessage.class, Octets.class, Timer.class, Timeline.class, TrunkGroup.class);

  private SavedFields() {}

  /**
   * The fields with no mark, of the root and of each of these classes that its saved state can
   * hold.
   */
  static Set<String> unmarked(Class<?> root, List<Class<?>> among) {
    Set<String> found = new TreeSet<>();
    visit(root, among, new HashSet<>(), found);
    return found;
  }

  /** Every value that is said to be saved, by its path. */
  static Map<String, Object> values(Object call) {
    Map<String, Object> all = new TreeMap<>();
    collect("call", call, Collections.newSetFromMap(new IdentityHashMap<>()), all);
    return all;
  }

  static List<Class<?>> classesOf(String... modules) {
    List<Class<?>> all = new ArrayList<>();
    for (String module : modules) {
      Path sources = Path.of("..", module, "src/main/java");
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String name = sources.relativize(file).toString().replace(".java", "").replace('/', '.');
          if (!name.endsWith("-info")) {
            all.addAll(List.of(Class.forName(name).getNestMembers()));
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
    return all;
  }

  private static void visit(Type type, List<Class<?>> among, Set<Type> seen, Set<String> found) {
    if (type instanceof ParameterizedType generic) {
      visit(generic.getRawType(), among, seen, found);
      Arrays.stream(generic.getActualTypeArguments()).forEach(of -> visit(of, among, seen, found));
    }
    if (!(type instanceof Class<?> plain) || !isOurs(plain) || !seen.add(plain)) {
      return;
    }
    among.stream().filter(plain::isAssignableFrom).forEach(sub -> visit(sub, among, seen, found));
    for (Field field : fieldsOf(plain)) {
      if (isSaved(field)) {
        visit(field.getGenericType(), among, seen, found);
      } else if (!Modifier.isTransient(field.getModifiers())) {
        found.add(field.getDeclaringClass().getName() + "." + field.getName());
      }
    }
  }

  private static void collect(String path, Object value, Set<Object> seen, Map<String, Object> to) {
    if (value instanceof Optional<?> maybe) {
      collect(path, maybe.orElse(null), seen, to);
    } else if (value instanceof Collection<?> all) {
      int i = 0;
      for (Object each : all) {
        collect(path + "[" + i++ + "]", each, seen, to);
      }
    } else if (value instanceof Timer
        || value instanceof Timeline
        || value instanceof OptionalLong) {
      // The last is a reading of one process's clock.
      return;
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, each) -> collect(path + "[" + key + "]", each, seen, to));
    } else if (value == null || !isOurs(value.getClass())) {
      to.put(path, String.valueOf(value));
    } else if (value instanceof Record || seen.add(value)) {
      to.put(path, value.getClass().getName());
      for (Field field : fieldsOf(value.getClass())) {
        if (isSaved(field)) {
          collect(path + "." + field.getName(), read(field, value), seen, to);
        }
      }
    }
  }

  static Object read(Field field, Object from) {
    try {
      field.setAccessible(true);
      return field.get(from);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("org.isupgw.")
        && !Enum.class.isAssignableFrom(type)
        && !ATOMS.contains(type);
  }

  /** A record is a value, and is saved whole. */
  private static boolean isSaved(Field field) {
    return field.isAnnotationPresent(Saved.class) || field.getDeclaringClass().isRecord();
  }

  private static List<Field> fieldsOf(Class<?> type) {
    List<Field> all = new ArrayList<>();
    for (Class<?> each = type; each != null && isOurs(each); each = each.getSuperclass()) {
      Arrays.stream(each.getDeclaredFields())
          .filter(field -> !field.isSynthetic() && !Modifier.isStatic(field.getModifiers()))
          .forEach(all::add);
    }
    return all;
  }
}
