package org.isupgw.inap.tcap;

import java.util.List;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Fields;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * A message of ITU TCAP (Q.773, TCMessage).
 *
 * @param otid the sender's transaction id, in a BEGIN and a CONTINUE
 * @param dtid the receiver's, in a CONTINUE, an END and an ABORT
 * @param cause in an ABORT from the transaction sublayer
 */
public record TcapMessage(
    Type type,
    @Nullable Octets otid,
    @Nullable Octets dtid,
    @Nullable DialoguePdu dialogue,
    List<Component> components,
    @Nullable AbortCause cause) {
  static final Tag OTID = Tag.application(8);
  static final Tag DTID = Tag.application(9);
  private static final Tag CAUSE = Tag.application(10);

  /** The message types, with the transaction ids that each has. */
  public enum Type {
    UNIDIRECTIONAL(1, false, false),
    BEGIN(2, true, false),
    END(4, false, true),
    CONTINUE(5, true, true),
    ABORT(7, false, true);

    private final int tag;
    final boolean hasOtid;
    final boolean hasDtid;

    Type(int tag, boolean hasOtid, boolean hasDtid) {
      this.tag = tag;
      this.hasOtid = hasOtid;
      this.hasDtid = hasDtid;
    }

    static @Nullable Type of(Tag tag) {
      for (Type type : values()) {
        if (tag.equals(Tag.application(type.tag))) {
          return type;
        }
      }
      return null;
    }
  }

  public TcapMessage {
    components = List.copyOf(components);
  }

  /** A P-ABORT. */
  public static TcapMessage abort(Octets dtid, AbortCause cause) {
    return new TcapMessage(Type.ABORT, null, dtid, null, List.of(), cause);
  }

  /** A U-ABORT, which has no reason in a dialogue without a dialogue portion. */
  public static TcapMessage userAbort(Octets dtid, @Nullable DialoguePdu reason) {
    return new TcapMessage(Type.ABORT, null, dtid, reason, List.of(), null);
  }

  /**
   * Reads a message. A fault in its dialogue portion or a component is a value in the result.
   *
   * @throws BerException for a fault in the transaction portion
   */
  public static TcapMessage decode(Octets octets) throws BerException {
    Tlv message = Tlv.parse(octets);
    Type type = Type.of(message.tag());
    if (type == null) {
      throw new BerException(message.tag() + " is no TCAP message");
    }
    Fields fields = message.fields();
    Octets otid = type.hasOtid ? id(fields.required(OTID)) : null;
    Octets dtid = type.hasDtid ? id(fields.required(DTID)) : null;
    Tlv dialogue = fields.optional(DialoguePortion.TAG);
    Tlv last = fields.optional(type == Type.ABORT ? CAUSE : ComponentPortion.TAG);
    if (present(otid) + present(dtid) + present(dialogue) + present(last) != fields.all().size()) {
      throw new BerException("the transaction portion has a field that is not its type's");
    }
    return new TcapMessage(
        type,
        otid,
        dtid,
        dialogue == null ? null : DialoguePortion.read(dialogue, type == Type.UNIDIRECTIONAL),
        last == null || type == Type.ABORT ? List.of() : ComponentPortion.read(last),
        last == null || type != Type.ABORT ? null : new AbortCause(last.integer(0, 127)));
  }

  static Octets id(Tlv field) throws BerException {
    return field.octets(1, Integer.BYTES);
  }

  private static int present(@Nullable Object field) {
    return field == null ? 0 : 1;
  }

  public Octets encode() {
    return Tlv.constructed(
            Tag.application(type.tag),
            otid == null ? null : Tlv.of(OTID, otid),
            dtid == null ? null : Tlv.of(DTID, dtid),
            cause == null ? null : Tlv.of(CAUSE, cause.code()),
            dialogue == null ? null : DialoguePortion.write(dialogue, type == Type.UNIDIRECTIONAL),
            components.isEmpty() ? null : ComponentPortion.write(components))
        .encode();
  }
}
