package org.isupgw.inap.ops;

import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;

/**
 * An OCTET STRING that holds the BER of a CHOICE, or the fields of a SEQUENCE. To INAP any octets
 * are of the right type, so those that are not in this coding get an error and no reject.
 */
record Embedded<T>(Type<T> inner) implements Type<T> {
  @Override
  public T read(Tlv element) throws BerException {
    try {
      return inner.read(element.opened());
    } catch (Unperformable e) {
      throw e.error() == InapError.PARAMETER_OUT_OF_RANGE ? e : notOurs(e);
    } catch (BerException e) {
      throw notOurs(e);
    }
  }

  @Override
  public Tlv write(Tag tag, T value) {
    return Tlv.of(tag, inner.write(tag, value).opaque());
  }

  @Override
  public Shown show(String name, Tlv element) throws BerException {
    return inner.show(name, element.opened());
  }

  private static Unperformable notOurs(BerException fault) {
    return new Unperformable(
        InapError.UNEXPECTED_DATA_VALUE, "the coding is not ours: " + fault.getMessage());
  }
}
