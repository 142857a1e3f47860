package org.isupgw.inap.tcap;

import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Fields;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;

/** The coding of the dialogue portion (Q.773, DialoguePDUs and UnidialoguePDUs). */
final class DialoguePortion {
  static final Tag TAG = Tag.application(11);

  private static final Oid STRUCTURED = Oid.parse("0.0.17.773.1.1.1");
  private static final Oid UNSTRUCTURED = Oid.parse("0.0.17.773.1.2.1");
  private static final Tag SINGLE_TYPE = Tag.context(0);
  private static final Tag OCTET_ALIGNED = Tag.context(1);

  private static final Tag AARQ = Tag.application(0);
  private static final Tag AARE = Tag.application(1);
  private static final Tag ABRT = Tag.application(4);

  private static final Tag VERSION = Tag.context(0);
  private static final Tag CONTEXT = Tag.context(1);
  private static final Tag RESULT = Tag.context(2);
  private static final Tag DIAGNOSTIC = Tag.context(3);
  private static final Tag BY_USER = Tag.context(1);
  private static final Tag BY_PROVIDER = Tag.context(2);
  private static final Tag ABORT_SOURCE = Tag.context(0);

  /** The first bit of a bit string, which follows the count of unused bits. */
  private static final int VERSION_1 = 0x80;

  private DialoguePortion() {}

  static DialoguePdu read(Tlv portion, boolean unidirectional) {
    try {
      Fields external = portion.only().expect(Tag.EXTERNAL).fields();
      if (!external.required(Tag.OID).oid().equals(syntax(unidirectional))) {
        return new DialoguePdu.Unreadable();
      }
      Tlv aligned = external.optional(OCTET_ALIGNED);
      return readPdu(
          aligned == null ? external.required(SINGLE_TYPE).only() : Tlv.parse(aligned.octets()));
    } catch (BerException e) {
      return new DialoguePdu.Unreadable();
    }
  }

  private static DialoguePdu readPdu(Tlv pdu) throws BerException {
    Fields fields = pdu.fields();
    if (pdu.is(ABRT)) {
      return new DialoguePdu.Abort(fields.required(ABORT_SOURCE).integer(0, 1) == 1);
    }
    Oid context = fields.required(CONTEXT).only().expect(Tag.OID).oid();
    if (pdu.is(AARQ)) {
      Tlv version = fields.optional(VERSION);
      return new DialoguePdu.Request(context, version == null || hasVersion1(version));
    }
    pdu.expect(AARE);
    boolean accepted = fields.required(RESULT).only().integer() == 0;
    Tlv diagnostic = fields.required(DIAGNOSTIC).only();
    return new DialoguePdu.Response(
        context, accepted, diagnostic.is(BY_PROVIDER), diagnostic.only().integer());
  }

  private static boolean hasVersion1(Tlv version) throws BerException {
    Tlv firstPiece = version;
    while (firstPiece.isConstructed() && !firstPiece.isEmpty()) {
      firstPiece = firstPiece.children().get(0);
    }
    Octets bits = firstPiece.octets();
    return bits.length() > 1 && (bits.get(1) & VERSION_1) != 0;
  }

  static Tlv write(DialoguePdu pdu, boolean unidirectional) {
    return Tlv.constructed(
        TAG,
        Tlv.constructed(
            Tag.EXTERNAL,
            Tlv.of(Tag.OID, syntax(unidirectional)),
            Tlv.constructed(SINGLE_TYPE, writePdu(pdu))));
  }

  private static Tlv writePdu(DialoguePdu pdu) {
    if (pdu instanceof DialoguePdu.Request request) {
      return Tlv.constructed(AARQ, version(request.version1()), context(request.context()));
    }
    if (pdu instanceof DialoguePdu.Response response) {
      Tag source = response.byProvider() ? BY_PROVIDER : BY_USER;
      return Tlv.constructed(
          AARE,
          version(true),
          context(response.context()),
          Tlv.constructed(RESULT, Tlv.of(Tag.INTEGER, response.accepted() ? 0 : 1)),
          Tlv.constructed(
              DIAGNOSTIC, Tlv.constructed(source, Tlv.of(Tag.INTEGER, response.diagnostic()))));
    }
    if (pdu instanceof DialoguePdu.Abort abort) {
      return Tlv.constructed(ABRT, Tlv.of(ABORT_SOURCE, abort.byProvider() ? 1 : 0));
    }
    throw new IllegalArgumentException("an unreadable dialogue portion cannot be sent");
  }

  private static Tlv version(boolean version1) {
    return Tlv.of(VERSION, Octets.of(7, version1 ? VERSION_1 : 0));
  }

  private static Tlv context(Oid context) {
    return Tlv.constructed(CONTEXT, Tlv.of(Tag.OID, context));
  }

  private static Oid syntax(boolean unidirectional) {
    return unidirectional ? UNSTRUCTURED : STRUCTURED;
  }
}
