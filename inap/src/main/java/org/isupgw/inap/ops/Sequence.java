package org.isupgw.inap.ops;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Fields;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** The fields of a SEQUENCE, declared in the order of the ASN.1. Any others are skipped. */
final class Sequence<R> {
  private static final Tlv CRITICALITY_ABORT = Tlv.of(Tag.ENUMERATED, 1);

  private final List<Slot<R, ?>> slots = new ArrayList<>();
  private final List<Slot<R, ?>> checked = new ArrayList<>();
  private @Nullable Tag extensions;

  /**
   * A field that may be absent.
   *
   * @param needed false if the operation can do without it, so that no fault in it counts
   */
  record Slot<R, V>(Tag tag, String name, Type<V> type, Type.Getter<R, V> getter, boolean needed) {
    @Nullable V in(Fields fields) throws BerException {
      try {
        Tlv element = fields.optional(tag);
        return element == null ? null : type.read(element);
      } catch (BerException e) {
        if (!needed) {
          return null;
        }
        String why = name + ": " + e.getMessage();
        throw e instanceof Unperformable u
            ? new Unperformable(u.error(), why)
            : new BerException(why);
      }
    }

    Slot<R, V> dispensable() {
      return new Slot<>(tag, name, type, getter, false);
    }

    private @Nullable Tlv write(R whole) {
      V value = getter.get(whole);
      return value == null ? null : type.write(tag, value);
    }
  }

  /** A field that always has a value: its own, or its default. */
  record Sure<V>(Slot<?, V> slot, @Nullable V otherwise) {
    V in(Fields fields) throws BerException {
      V value = slot.in(fields);
      if (value != null) {
        return value;
      }
      if (otherwise == null) {
        throw new BerException(slot.name() + " is missing");
      }
      return otherwise;
    }

    Sure<V> dispensable() {
      return new Sure<>(slot.dispensable(), otherwise);
    }
  }

  <V> Slot<R, V> optional(int tag, String name, Type<V> type, Type.Getter<R, V> getter) {
    return universal(Tag.context(tag), name, type, getter);
  }

  /** An optional field that has the tag of its type. */
  <V> Slot<R, V> universal(Tag tag, String name, Type<V> type, Type.Getter<R, V> getter) {
    Slot<R, V> slot = new Slot<>(tag, name, type, getter, true);
    slots.add(slot);
    return slot;
  }

  <V> Sure<V> required(int tag, String name, Type<V> type, Type.Getter<R, V> getter) {
    return new Sure<>(optional(tag, name, type, getter), null);
  }

  /** A field with a DEFAULT, which is not written. */
  <V> Sure<V> defaulted(int tag, String name, Type<V> type, V otherwise, Function<R, V> getter) {
    Type.Getter<R, V> unlessDefault =
        whole -> otherwise.equals(getter.apply(whole)) ? null : getter.apply(whole);
    return new Sure<>(optional(tag, name, type, unlessDefault), otherwise);
  }

  /** A field that is checked and shown, but neither kept nor written. */
  void checked(int tag, String name, Type<?> type) {
    checked.add(optional(tag, name, type, whole -> null));
  }

  /** Where the extensions are. None is known, so one with criticality abort stops the operation. */
  void extensions(int tag) {
    extensions = Tag.context(tag);
  }

  Type<R> of(Type.Reader<Fields, R> reader) {
    return new Type<>() {
      @Override
      public R read(Tlv element) throws BerException {
        Fields fields = element.fields();
        check(fields);
        return reader.read(fields);
      }

      @Override
      public Tlv write(Tag tag, R value) {
        List<@Nullable Tlv> fields = new ArrayList<>(slots.size());
        slots.forEach(slot -> fields.add(slot.write(value)));
        return Tlv.constructed(tag, fields);
      }

      @Override
      public Shown show(String name, Tlv element) throws BerException {
        List<Shown> parts = new ArrayList<>();
        for (Tlv field : element.children()) {
          parts.add(showField(field));
        }
        return Shown.group(name, parts);
      }
    };
  }

  private Shown showField(Tlv field) throws BerException {
    for (Slot<R, ?> slot : slots) {
      if (field.is(slot.tag())) {
        try {
          return slot.type().show(slot.name(), field);
        } catch (BerException e) {
          return Shown.text("skipped " + slot.name(), field);
        }
      }
    }
    return Shown.text(
        Objects.equals(field.tag(), extensions) ? "extensions" : "skipped " + field.tag(), field);
  }

  private void check(Fields fields) throws BerException {
    for (Slot<R, ?> slot : checked) {
      slot.in(fields);
    }
    for (Tlv field : fields.all()) {
      if (field.tag().equals(extensions)
          && partsOf(field).stream().anyMatch(Sequence::isCritical)) {
        throw new Unperformable(
            InapError.UNEXPECTED_PARAMETER, "an unknown extension has criticality abort");
      }
    }
  }

  private static boolean isCritical(Tlv extension) {
    return partsOf(extension).contains(CRITICALITY_ABORT);
  }

  /** Those that can be read. */
  private static List<Tlv> partsOf(Tlv element) {
    List<Tlv> parts = new ArrayList<>();
    try {
      element.childrenInto(parts);
    } catch (BerException expected) {
      // The rest cannot say that it matters.
    }
    return parts;
  }
}
