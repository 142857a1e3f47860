package org.isupgw.inap.tcap;

import org.isupgw.inap.ber.Oid;

/** What a dialogue portion holds (Q.773, DialoguePDUs). User information in it is skipped. */
public sealed interface DialoguePdu {
  /**
   * AARQ, or the AUDT of a unidirectional message.
   *
   * @param version1 whether the one protocol version that exists is among those offered
   */
  record Request(Oid context, boolean version1) implements DialoguePdu {}

  /**
   * AARE.
   *
   * @param byProvider whether the diagnostic is TCAP's own, and not its user's
   */
  record Response(Oid context, boolean accepted, boolean byProvider, int diagnostic)
      implements DialoguePdu {
    /** From the user: the context is not supported. From TCAP: no common dialogue portion. */
    private static final int UNSUPPORTED = 2;

    static Response accepting(Oid context) {
      return new Response(context, true, false, 0);
    }

    static Response unsupported(Oid context, boolean byProvider) {
      return new Response(context, false, byProvider, UNSUPPORTED);
    }

    /** The sentence for a refusal. */
    String refusal() {
      if (diagnostic != UNSUPPORTED) {
        return "the peer refused the dialogue";
      }
      return byProvider
          ? "the peer refused the dialogue: no common dialogue portion"
          : "the peer does not support the application context, and names " + context;
    }
  }

  /** ABRT. */
  record Abort(boolean byProvider) implements DialoguePdu {}

  /** A portion that is damaged, or in a syntax of the user's own. It is never sent. */
  record Unreadable() implements DialoguePdu {}
}
