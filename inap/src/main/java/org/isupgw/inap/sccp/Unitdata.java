package org.isupgw.inap.sccp;

import java.io.ByteArrayOutputStream;
import java.util.List;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * A connectionless message of ITU SCCP: UDT, XUDT, UDTS or XUDTS.
 *
 * @param handling the protocol class of a UDT or XUDT, or the return cause of a UDTS or XUDTS
 * @param hopCounter zero where the type has none
 */
public record Unitdata(
    Type type,
    int handling,
    int hopCounter,
    SccpAddress called,
    SccpAddress calling,
    Octets data,
    @Nullable Segment segment) {
  /** Protocol class 1: messages with one link selection arrive in order. */
  public static final int IN_SEQUENCE = 0x01;

  /** The option, beside the protocol class, to have an undeliverable message sent back. */
  public static final int RETURN_ON_ERROR = 0x80;

  static final int MOST_HOPS = 15;

  /** MTP's 272 octets of signalling information, less the routing label. */
  private static final int LONGEST = 268;

  private static final int LONGEST_PARAMETER = 255;

  /** The type, the class, three pointers and three lengths. */
  private static final int UDT_OVERHEAD = 8;

  /** Also the hop counter, a pointer, and an optional part with the segmentation. */
  private static final int SEGMENT_OVERHEAD = 17;

  private static final int END_OF_OPTIONS = 0x00;
  private static final int SEGMENTATION = 0x10;

  /** The message types. */
  public enum Type {
    UDT(0x09),
    UDTS(0x0A),
    XUDT(0x11),
    XUDTS(0x12);

    private final int code;

    Type(int code) {
      this.code = code;
    }

    boolean isExtended() {
      return this == XUDT || this == XUDTS;
    }

    /** Whether it brings back what could not be delivered. */
    public boolean isReturned() {
      return this == UDTS || this == XUDTS;
    }

    static Type of(int code) throws SccpException {
      for (Type type : values()) {
        if (type.code == code) {
          return type;
        }
      }
      throw new SccpException("message type " + code + " is not UDT, XUDT, UDTS or XUDTS");
    }
  }

  /**
   * The place of a message in a series.
   *
   * @param inSequence whether the whole was sent with protocol class 1
   * @param remaining how many segments follow
   */
  public record Segment(boolean first, boolean inSequence, int remaining, int reference) {
    /** Four bits count the remaining ones. */
    static final int MOST = 16;

    private static final int FIRST = 0x80;
    private static final int CLASS_1 = 0x40;
    private static final int OCTETS = 4;

    static Segment read(Cursor in) throws SccpException {
      int flags = in.octet();
      int reference = in.octet() | in.octet() << 8 | in.octet() << 16;
      return new Segment((flags & FIRST) != 0, (flags & CLASS_1) != 0, flags & 0xF, reference);
    }

    void writeTo(ByteArrayOutputStream out) {
      out.write(SEGMENTATION);
      out.write(OCTETS);
      out.write((first ? FIRST : 0) | (inSequence ? CLASS_1 : 0) | remaining);
      out.write(reference);
      out.write(reference >> 8);
      out.write(reference >> 16);
    }
  }

  public static Unitdata udt(int handling, SccpAddress called, SccpAddress calling, Octets data) {
    return new Unitdata(Type.UDT, handling, 0, called, calling, data, null);
  }

  /** How much data one UDT between these addresses holds. */
  static int room(SccpAddress called, SccpAddress calling) {
    return Math.min(LONGEST_PARAMETER, LONGEST - UDT_OVERHEAD - length(called, calling));
  }

  /** How much data one segment between these addresses holds. */
  static int segmentRoom(SccpAddress called, SccpAddress calling) {
    return LONGEST - SEGMENT_OVERHEAD - length(called, calling);
  }

  private static int length(SccpAddress called, SccpAddress calling) {
    return called.encode().length() + calling.encode().length();
  }

  boolean wantsReturn() {
    return !type.isReturned() && (handling & RETURN_ON_ERROR) != 0;
  }

  /** This message on its way back, with as much of its data as MTP carries. */
  Unitdata returned(ReturnCause cause) {
    boolean extended = type.isExtended();
    int room = extended ? segmentRoom(called, calling) : room(called, calling);
    return new Unitdata(
        extended ? Type.XUDTS : Type.UDTS,
        cause.code(),
        extended ? MOST_HOPS : 0,
        /* called= */ calling,
        /* calling= */ called,
        Segments.part(data, 0, room),
        segment);
  }

  public static Unitdata decode(Octets octets) throws SccpException {
    Cursor in = new Cursor(octets);
    Type type = Type.of(in.octet());
    int handling = in.octet();
    if (!type.isReturned() && (handling & 0xF) > IN_SEQUENCE) {
      throw new SccpException("the protocol class is not a connectionless one");
    }
    int hopCounter = type.isExtended() ? in.octet() : 0;
    SccpAddress called = SccpAddress.read(in.pointer().parameter());
    SccpAddress calling = SccpAddress.read(in.pointer().parameter());
    Octets data = in.pointer().parameter().rest();
    Segment segment = type.isExtended() ? segmentIn(in.pointer()) : null;
    return new Unitdata(type, handling, hopCounter, called, calling, data, segment);
  }

  private static @Nullable Segment segmentIn(Cursor options) throws SccpException {
    while (options.hasMore()) {
      int name = options.octet();
      if (name == END_OF_OPTIONS) {
        break;
      }
      Cursor value = options.parameter();
      if (name == SEGMENTATION) {
        return Segment.read(value);
      }
    }
    return null;
  }

  /**
   * Writes the message.
   *
   * @throws IllegalArgumentException if a length or a pointer does not fit its octet
   */
  public Octets encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(type.code);
    out.write(handling);
    if (type.isExtended()) {
      out.write(hopCounter);
    }
    List<Octets> parameters = List.of(called.encode(), calling.encode(), data);
    // Each pointer stands one octet later than the last, which makes up for the length octet.
    int pointer = parameters.size() + (type.isExtended() ? 1 : 0);
    for (Octets parameter : parameters) {
      out.write(oneOctet(pointer));
      pointer += parameter.length();
    }
    if (type.isExtended()) {
      out.write(segment == null ? 0 : oneOctet(pointer));
    }
    for (Octets parameter : parameters) {
      out.write(oneOctet(parameter.length()));
      out.writeBytes(parameter.toByteArray());
    }
    if (segment != null) {
      segment.writeTo(out);
      out.write(END_OF_OPTIONS);
    }
    return Octets.copyOf(out.toByteArray());
  }

  private static int oneOctet(int value) {
    if (value > LONGEST_PARAMETER) {
      throw new IllegalArgumentException("the data is too long for one SCCP message");
    }
    return value;
  }
}
