package org.isupgw.sip.session;

import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sip.transaction.SipMessage;

/** The peer's reliable responses in one dialog. Each counts once, in its turn (RFC 3262 4). */
final class Pracks {
  private long invite = -1;
  private long last;

  static boolean isReliable(SipMessage response) {
    return number(response.headers()).isPresent();
  }

  /** False for a reliable response that is repeated or out of turn. */
  boolean isInTurn(SipMessage response) {
    return response.sequence() != invite
        || number(response.headers()).map(number -> number == last + 1).orElse(true);
  }

  /** Has a PRACK sent if one is due. Says whether the response is in its turn. */
  boolean take(SipMessage response, Consumer<SipContent> prack) {
    Optional<Long> number = number(response.headers());
    if (number.isEmpty()) {
      return true;
    } else if (!isInTurn(response)) {
      return false;
    }
    invite = response.sequence();
    last = number.get();
    prack.accept(SipContent.EMPTY.with("RAck", last + " " + invite + " INVITE"));
    return true;
  }

  private static Optional<Long> number(SipHeaders headers) {
    return headers
        .first("RSeq")
        .filter(text -> headers.lists("Require", Capabilities.RELIABLE))
        .filter(text -> text.matches("0*[0-9]{1,10}"))
        .map(Long::valueOf);
  }
}
