package org.isupgw.capture.decode;

import org.isupgw.inap.dialogue.Transcript;
import org.jspecify.annotations.Nullable;

/** A way to print a message. */
interface Form {
  /** The lines for one message. Hex has no origin. */
  String format(Reading reading, @Nullable Origin origin);

  /** The same for an SCCP message. */
  String format(Transcript transcript, byte[] octets, @Nullable Origin origin);
}
