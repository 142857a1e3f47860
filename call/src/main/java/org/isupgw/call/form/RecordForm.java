package org.isupgw.call.form;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A record as an object with the names of its components. What is null, empty, false or zero is
 * left out, and a name that is not known is passed over. So a component that has such a value can
 * be added without a new version of the format.
 */
final class RecordForm {
  private static final Map<Class<?>, Object> LEFT_OUT =
      Map.of(
          boolean.class, false,
          int.class, 0,
          long.class, 0L,
          Optional.class, Optional.empty(),
          List.class, List.of(),
          Set.class, Set.of(),
          Map.class, Map.of());

  /**
   * One component.
   *
   * @param usual what stands for it if it is left out
   */
  private record Part(
      String name, Method accessor, Form form, boolean needed, @Nullable Object usual) {
    boolean isOptional() {
      return usual instanceof Optional;
    }
  }

  private final Constructor<?> constructor;
  private final List<Part> parts = new ArrayList<>();

  RecordForm(Class<?> type, Function<Type, Form> forms) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    for (int i = 0; i < types.length; i++) {
      types[i] = components[i].getType();
      parts.add(part(components[i], forms));
    }
    try {
      constructor = type.getDeclaredConstructor(types);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
    constructor.setAccessible(true);
  }

  ObjectNode write(Object value) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (Part part : parts) {
      Object held = get(part, value);
      if (held != null && !held.equals(part.usual())) {
        Object inner = held instanceof Optional<?> maybe ? maybe.orElseThrow() : held;
        object.set(part.name(), part.form().write().apply(inner));
      } else if (part.needed()) {
        throw new IllegalArgumentException(part.name() + " is null");
      }
    }
    return object;
  }

  Object read(JsonNode object) {
    if (!object.isObject()) {
      throw new IllegalArgumentException("an object is missing");
    }
    @Nullable Object[] values = new Object[parts.size()];
    for (int i = 0; i < values.length; i++) {
      Part part = parts.get(i);
      JsonNode node = object.get(part.name());
      if (node == null && part.needed()) {
        throw new IllegalArgumentException(part.name() + " is missing");
      }
      Object value = node == null ? null : part.form().read().apply(node);
      values[i] = value == null ? part.usual() : part.isOptional() ? Optional.of(value) : value;
    }
    try {
      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(Objects.toString(e.getCause()), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A question mark follows what may be left out. */
  String describe() {
    return parts.stream()
        .map(part -> part.name() + (part.needed() ? "" : "?") + " " + part.form().name())
        .collect(Collectors.joining(", "));
  }

  private static Part part(RecordComponent component, Function<Type, Form> forms) {
    boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    Object usual = nullable ? null : LEFT_OUT.get(component.getType());
    Type type = component.getGenericType();
    if (component.getType() == Optional.class) {
      type = ((ParameterizedType) type).getActualTypeArguments()[0];
    }
    Method accessor = component.getAccessor();
    accessor.setAccessible(true);
    return new Part(
        component.getName(), accessor, forms.apply(type), !nullable && usual == null, usual);
  }

  private static @Nullable Object get(Part part, Object from) {
    try {
      return part.accessor().invoke(from);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
