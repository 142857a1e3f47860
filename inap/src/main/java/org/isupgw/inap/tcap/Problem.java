package org.isupgw.inap.tcap;

import java.util.Locale;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;

/** Why a component is rejected (Q.773, Reject). */
public enum Problem {
  UNRECOGNIZED_COMPONENT(Kind.GENERAL, 0),
  MISTYPED_COMPONENT(Kind.GENERAL, 1),
  BADLY_STRUCTURED_COMPONENT(Kind.GENERAL, 2),

  DUPLICATE_INVOKE_ID(Kind.INVOKE, 0),
  UNRECOGNIZED_OPERATION(Kind.INVOKE, 1),
  MISTYPED_ARGUMENT(Kind.INVOKE, 2),
  RESOURCE_LIMITATION(Kind.INVOKE, 3),
  RELEASE_IN_PROGRESS(Kind.INVOKE, 4),
  UNRECOGNIZED_LINKED_ID(Kind.INVOKE, 5),
  LINKED_RESPONSE_UNEXPECTED(Kind.INVOKE, 6),
  UNEXPECTED_LINKED_OPERATION(Kind.INVOKE, 7),

  RESULT_FOR_UNRECOGNIZED_INVOKE(Kind.RESULT, 0),
  RESULT_UNEXPECTED(Kind.RESULT, 1),
  MISTYPED_RESULT(Kind.RESULT, 2),

  ERROR_FOR_UNRECOGNIZED_INVOKE(Kind.ERROR, 0),
  ERROR_RESPONSE_UNEXPECTED(Kind.ERROR, 1),
  UNRECOGNIZED_ERROR(Kind.ERROR, 2),
  UNEXPECTED_ERROR(Kind.ERROR, 3),
  MISTYPED_ERROR_PARAMETER(Kind.ERROR, 4);

  /** The kind of component that a problem is about. */
  public enum Kind {
    GENERAL(0),
    INVOKE(1),
    RESULT(2),
    ERROR(3);

    private final int tag;

    Kind(int tag) {
      this.tag = tag;
    }
  }

  private final Kind kind;
  private final int code;

  Problem(Kind kind, int code) {
    this.kind = kind;
    this.code = code;
  }

  public Kind kind() {
    return kind;
  }

  /** In plain words, such as "mistyped argument". */
  public String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  Tlv write() {
    return Tlv.of(Tag.context(kind.tag), code);
  }

  static Problem read(Tlv element) throws BerException {
    int code = element.integer();
    for (Problem problem : values()) {
      if (problem.code == code && element.is(Tag.context(problem.kind.tag))) {
        return problem;
      }
    }
    throw new BerException("a reject names no known problem");
  }
}
