package org.isupgw.sip.session;

import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * The callee's media before the answer.
 *
 * @param stream null if no fork has answered the offer in a way that can be used
 * @param audible whether it sends, and is authorised to
 * @param gate the ways in which we may send and receive (RFC 5009 8); null for the usual ones
 */
public record EarlyStream(@Nullable Media stream, boolean audible, @Nullable Direction gate) {
  static final EarlyStream NONE = new EarlyStream(null, false, null);

  /** Of several forks the caller hears one, or else is heard by one. */
  int rank() {
    if (audible) {
      return 3;
    }
    return gate != null && gate.sends() ? 2 : stream != null ? 1 : 0;
  }
}
