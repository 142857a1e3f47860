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
  private static final int CRITICALITY_ABORT = 1;

  private final List<Slot<R, ?>> slots = new ArrayList<>();
  private final List<Slot<R, ?>> checked = new ArrayList<>();
  private @Nullable Tag extensions;

  /** A field that may be absent. */
  record Slot<R, V>(Tag tag, String name, Type<V> type, Type.Getter<R, V> getter) {
    @Nullable V in(Fields fields) throws BerException {
      Tlv element = fields.optional(tag);
      try {
        return element == null ? null : type.read(element);
      } catch (BerException e) {
        throw new BerException(name + ": " + e.getMessage());
      }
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
  }

  <V> Slot<R, V> optional(int tag, String name, Type<V> type, Type.Getter<R, V> getter) {
    Slot<R, V> slot = new Slot<>(Tag.context(tag), name, type, getter);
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

  /** Where the extensions are. None is known, so one with criticality abort is a fault. */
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
        return slot.type().show(slot.name(), field);
      }
    }
    return Shown.text(
        Objects.equals(field.tag(), extensions) ? "extensions" : "skipped " + field.tag(), field);
  }

  private void check(Fields fields) throws BerException {
    for (Slot<R, ?> slot : checked) {
      slot.in(fields);
    }
    Tlv list = extensions == null ? null : fields.optional(extensions);
    for (Tlv extension : list == null ? List.<Tlv>of() : list.children()) {
      Tlv criticality = extension.fields().optional(Tag.ENUMERATED);
      if (criticality != null && criticality.integer() == CRITICALITY_ABORT) {
        throw new BerException("an unknown extension has criticality abort");
      }
    }
  }
}
