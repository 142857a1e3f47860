package org.isupgw.gateway.sip.session;

import java.util.Objects;
import java.util.Optional;
import org.isupgw.gateway.sip.transaction.ServerTransaction;
import org.isupgw.gateway.sip.transaction.SipMessage;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.Invitation;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** A session that a peer began: we are the UAS of its INVITE. */
public final class IncomingSession extends Session {
  private final long sequence;
  private final Runnable unindex;
  private final SipHeaders dialogHeaders;
  private @Nullable ServerTransaction invite;
  private @Nullable SipMessage first;
  private boolean answered;

  /** The INVITE has had its 100 when this returns. */
  public IncomingSession(
      Sessions sessions, SipPeer peer, SipMessage request, ServerTransaction invite) {
    super(sessions, peer, request.callId(), invite.tag());
    this.invite = invite;
    first = request;
    sequence = request.sequence();
    unindex = sessions.index(request, this);
    Dialog dialog = Dialog.answering(sessions.transactions, peer, request, invite.tag());
    setDialog(dialog);
    SipHeaders headers = SipHeaders.of("Contact", dialog.contact());
    for (String route : request.headers().items("Record-Route")) {
      headers = headers.with("Record-Route", route);
    }
    dialogHeaders = headers;
    invite.onCancel(this::cancelled);
    invite.respond(SipStatus.TRYING);
  }

  /** Gives the session its user, and that the INVITE. */
  public Invitation start(User user) {
    begin(user);
    SipMessage request = Objects.requireNonNull(first);
    first = null;
    SipHeaders headers = request.headers();
    return new Invitation(
        request.requestUri(),
        headers.first("From").orElseThrow(),
        headers.first("To").orElseThrow(),
        HeaderValue.number(headers.first("Max-Forwards").orElse(""))
            .orElse(Invitation.MAX_FORWARDS),
        request.content());
  }

  /** Refuses an INVITE that no session can come of. */
  public static void check(Invitation invite) throws Refusal {
    SipHeaders headers = invite.content().headers();
    Optional<SipHeaders> unsupported = Capabilities.unsupported(headers);
    if (unsupported.isPresent()) {
      throw new Refusal(
          SipStatus.BAD_EXTENSION,
          CauseValue.INTERWORKING,
          "the INVITE requires an extension that we lack",
          unsupported.get());
    }
    if (headers.first("Contact").isEmpty()) {
      throw new Refusal(
          SipStatus.BAD_REQUEST, CauseValue.INVALID_MESSAGE, "the INVITE has no Contact");
    }
  }

  /** Sends a provisional response. */
  public void progress(SipStatus status, SipContent content) {
    if (invite != null) {
      invite.respond(status, content.with(dialogHeaders));
    }
  }

  public void answer(SipContent content) {
    if (invite != null) {
      answered = true;
      invite.respond(SipStatus.OK, content.with(dialogHeaders).with(Capabilities.ALLOW));
      awaitAck(invite, sequence);
      invite = null;
    }
  }

  /** Ends the session: with that failure response before the answer, and with BYE after it. */
  public void end(SipStatus status, SipContent content) {
    if (answered) {
      bye(content);
    } else {
      dismissUser();
      refuse(status, content);
      forget();
    }
  }

  @Override
  public boolean isAnswered() {
    return answered;
  }

  @Override
  void endEarly() {
    refuse(SipStatus.REQUEST_TERMINATED, SipContent.EMPTY);
  }

  @Override
  void forgotten() {
    unindex.run();
  }

  private void cancelled(SipMessage cancel) {
    endEarly();
    forget();
    tellEnd(new SessionEnd(true, null, cancel.content(), peer.name() + " sent CANCEL"));
  }

  private void refuse(SipStatus status, SipContent content) {
    if (invite != null) {
      invite.respond(status, content);
      invite = null;
    }
  }
}
