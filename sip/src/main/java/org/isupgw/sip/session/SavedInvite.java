package org.isupgw.sip.session;

import java.util.List;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sip.transaction.SavedMessage;
import org.isupgw.sip.wire.Flow;

/** What a later process needs to end a session that is not answered. */
public sealed interface SavedInvite {
  /** On which it came, or on which the latest left. */
  Flow flow();

  /** The peer's INVITE, and the To tag of our responses. */
  record Received(SavedMessage head, String ownTag) implements SavedInvite {
    @Override
    public Flow flow() {
      return head.flow();
    }
  }

  /** Our INVITEs that have had no final response; several only with overlap dialling. */
  record Sent(List<Attempt> attempts) implements SavedInvite {
    @Override
    public Flow flow() {
      return attempts.get(attempts.size() - 1).flow();
    }
  }

  /**
   * What a BYE needs of a provisional response (RFC 3261 12.1.2).
   *
   * @param remote the To header, with its tag
   */
  record EarlyDialog(String remote, String target, List<String> routes) {}

  /**
   * One INVITE of ours.
   *
   * @param identity the headers that its CANCEL repeats, but for CSeq (RFC 3261 9.1)
   */
  record Attempt(
      Flow flow, String requestUri, SipHeaders identity, long sequence, List<EarlyDialog> dialogs) {
    Attempt with(List<EarlyDialog> early) {
      return new Attempt(flow, requestUri, identity, sequence, early);
    }

    String ownTag() {
      return HeaderValue.parse(identity.first("From").orElse("")).parameter("tag").orElse("");
    }

    /** The content of its CANCEL, with those further headers. */
    SipContent cancel(SipHeaders more) {
      return SipContent.of(identity.with("CSeq", sequence + " CANCEL").with(more));
    }
  }
}
