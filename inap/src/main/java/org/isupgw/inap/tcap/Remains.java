package org.isupgw.inap.tcap;

import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Fields;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * The transaction ids that can still be read in a message that is damaged or cut short.
 *
 * @param fault what to tell its sender
 */
record Remains(@Nullable Octets otid, @Nullable Octets dtid, AbortCause fault) {
  static Remains of(Octets octets) {
    try {
      Tlv message = Tlv.salvage(octets);
      Fields fields = message.fields();
      TcapMessage.Type type = TcapMessage.Type.of(message.tag());
      return new Remains(
          type == null || type.hasOtid ? id(fields, TcapMessage.OTID) : null,
          type == null || type.hasDtid ? id(fields, TcapMessage.DTID) : null,
          type == null ? AbortCause.UNRECOGNIZED_MESSAGE_TYPE : fault(octets));
    } catch (BerException e) {
      return new Remains(null, null, AbortCause.BADLY_FORMATTED);
    }
  }

  private static @Nullable Octets id(Fields fields, Tag tag) {
    try {
      return TcapMessage.id(fields.required(tag));
    } catch (BerException e) {
      return null;
    }
  }

  /** Sound BER with the wrong fields is incorrect; all else is badly formatted. */
  private static AbortCause fault(Octets octets) {
    try {
      Tlv.parse(octets).children();
      return AbortCause.INCORRECT;
    } catch (BerException e) {
      return AbortCause.BADLY_FORMATTED;
    }
  }
}
