package org.isupgw.inap.ops;

import java.util.function.Function;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** An ASN.1 type, and the Java value that stands for it. The tag is that of the place it is in. */
interface Type<T> {
  T read(Tlv element) throws BerException;

  /** Ranges are not checked here: a test SCP has to be able to break them. */
  Tlv write(Tag tag, T value);

  Shown show(String name, Tlv element) throws BerException;

  /** A step of reading. */
  interface Reader<S, T> {
    T read(S source) throws BerException;
  }

  /** A part of a value, which may be absent. */
  interface Getter<R, V> {
    @Nullable V get(R whole);
  }

  /** For what we cannot do in any case: however it is coded, a fault in it is this error. */
  default Type<T> failingWith(InapError error) {
    Type<T> coding = this;
    return new Type<>() {
      @Override
      public T read(Tlv element) throws BerException {
        try {
          return coding.read(element);
        } catch (BerException e) {
          throw new Unperformable(error, String.valueOf(e.getMessage()));
        }
      }

      @Override
      public Tlv write(Tag tag, T value) {
        return coding.write(tag, value);
      }

      @Override
      public Shown show(String name, Tlv element) throws BerException {
        return coding.show(name, element);
      }
    };
  }

  /** The same coding for another kind of value. */
  default <U> Type<U> as(Reader<T, U> reader, Function<U, T> writer) {
    Type<T> coding = this;
    return new Type<>() {
      @Override
      public U read(Tlv element) throws BerException {
        return reader.read(coding.read(element));
      }

      @Override
      public Tlv write(Tag tag, U value) {
        return coding.write(tag, writer.apply(value));
      }

      @Override
      public Shown show(String name, Tlv element) throws BerException {
        return coding.show(name, element);
      }
    };
  }
}
