package org.isupgw.inap.ops;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** A CHOICE inside the explicit tag of its place. The first alternative that fits is written. */
final class Choice<T> implements Type<T> {
  private final List<Alternative<T, ?>> alternatives = new ArrayList<>();
  private final InapError ifUnknown;

  Choice() {
    this(InapError.UNEXPECTED_PARAMETER);
  }

  /** A later capability set may add alternatives, so an unknown one gets this error. */
  Choice(InapError ifUnknown) {
    this.ifUnknown = ifUnknown;
  }

  private record Alternative<T, V>(
      Tag tag, String name, Type<V> type, Type.Reader<V, T> whole, Type.Getter<T, V> part) {
    T read(Tlv element) throws BerException {
      return whole.read(type.read(element));
    }

    @Nullable Tlv write(T value) {
      V chosen = part.get(value);
      return chosen == null ? null : type.write(tag, chosen);
    }
  }

  /** An alternative, which is written if {@code part} gives something. */
  <V> Choice<T> or(
      int tag, String name, Type<V> type, Type.Reader<V, T> whole, Type.Getter<T, V> part) {
    return or(Tag.context(tag), name, type, whole, part);
  }

  <V> Choice<T> or(
      Tag tag, String name, Type<V> type, Type.Reader<V, T> whole, Type.Getter<T, V> part) {
    alternatives.add(new Alternative<>(tag, name, type, whole, part));
    return this;
  }

  /** An alternative that is one of the kinds of a sealed type. */
  <V extends T> Choice<T> or(int tag, String name, Type<V> type, Class<V> kind) {
    return or(
        tag, name, type, value -> value, value -> kind.isInstance(value) ? kind.cast(value) : null);
  }

  /** An alternative for the values that pass a test. */
  Choice<T> when(int tag, String name, Type<T> type, Predicate<T> fits) {
    return or(tag, name, type, value -> value, value -> fits.test(value) ? value : null);
  }

  /** The CHOICE as a whole argument, where the tag is that of the alternative. */
  Type<T> untagged() {
    return new Type<>() {
      @Override
      public T read(Tlv chosen) throws BerException {
        return find(chosen).read(chosen);
      }

      @Override
      public Tlv write(Tag none, T value) {
        return chosen(value);
      }

      @Override
      public Shown show(String name, Tlv chosen) throws BerException {
        return Choice.this.show(name, Tlv.constructed(Tag.SEQUENCE, chosen));
      }
    };
  }

  @Override
  public T read(Tlv element) throws BerException {
    Tlv chosen = element.only();
    return find(chosen).read(chosen);
  }

  @Override
  public Tlv write(Tag tag, T value) {
    return Tlv.constructed(tag, chosen(value));
  }

  private Tlv chosen(T value) {
    for (Alternative<T, ?> alternative : alternatives) {
      Tlv chosen = alternative.write(value);
      if (chosen != null) {
        return chosen;
      }
    }
    throw new IllegalArgumentException(
        "INAP has no coding for this " + value.getClass().getSimpleName());
  }

  @Override
  public Shown show(String name, Tlv element) throws BerException {
    Tlv chosen = element.only();
    Alternative<T, ?> alternative = find(chosen);
    return Shown.group(name, List.of(alternative.type().show(alternative.name(), chosen)));
  }

  private Alternative<T, ?> find(Tlv chosen) throws BerException {
    for (Alternative<T, ?> alternative : alternatives) {
      if (chosen.is(alternative.tag())) {
        return alternative;
      }
    }
    throw new Unperformable(ifUnknown, chosen.tag() + " is no known alternative");
  }
}
