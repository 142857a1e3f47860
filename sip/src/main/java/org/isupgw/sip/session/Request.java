package org.isupgw.sip.session;

import java.util.Objects;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Saved;
import org.isupgw.sip.session.SavedSession.Stamp;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/** A request of ours within a dialog, sent again when a challenge can be answered. */
final class Request implements ClientTransaction.Listener {
  private final transient Dialog dialog;
  @Saved private final String method;
  @Saved private final SipContent content;
  private final transient @Nullable Credentials credentials;
  private final transient ClientTransaction.Listener listener;
  private final transient Runnable changing;
  @Saved private @Nullable Stamp stamp;
  private transient @Nullable ClientTransaction transaction;
  private transient int retries;

  Request(
      Dialog dialog,
      String method,
      SipContent content,
      @Nullable Credentials credentials,
      ClientTransaction.Listener listener,
      Runnable changing) {
    this.dialog = dialog;
    this.method = method;
    this.content = content;
    this.credentials = credentials;
    this.listener = listener;
    this.changing = changing;
  }

  void send() {
    changing.run();
    send(dialog.nextStamp());
  }

  /** Sends it with this branch and sequence number. */
  void send(Stamp as) {
    stamp = as;
    SipHeaders authorization =
        credentials == null ? SipHeaders.NONE : credentials.authorize(method, dialog.requestUri());
    if (method.equals("INVITE")) {
      dialog.invitedWith(authorization);
    }
    transaction = dialog.send(method, as, content.with(authorization), this);
  }

  /** Under which it was last sent. */
  Stamp stamp() {
    return Objects.requireNonNull(stamp);
  }

  /** False while it waits for its turn. */
  boolean isSent() {
    return transaction != null && transaction.isSent();
  }

  void abandon() {
    if (transaction != null) {
      transaction.abandon();
    }
  }

  @Override
  public void response(SipMessage response) {
    changing.run();
    if (credentials != null
        && retries < Credentials.MAX_TRIES
        && credentials.accept(response.status(), response.headers())) {
      retries++;
      send();
    } else {
      listener.response(response);
    }
  }

  @Override
  public void failed(SipStatus as, String reason) {
    changing.run();
    listener.failed(as, reason);
  }
}
