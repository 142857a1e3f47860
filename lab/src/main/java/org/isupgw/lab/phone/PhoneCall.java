package org.isupgw.lab.phone;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * One call of a {@link TestPhone}, in either direction. Messages are expected in the order they
 * arrive; 100 Trying is passed over unless it is asked for.
 */
public final class PhoneCall {
  private static final int REMEMBERED = 64;
  private static final Map<Integer, String> PHRASES =
      Map.of(
          100, "Trying",
          180, "Ringing",
          183, "Session Progress",
          200, "OK",
          404, "Not Found",
          480, "Temporarily Unavailable",
          481, "Call/Transaction Does Not Exist",
          486, "Busy Here",
          487, "Request Terminated",
          503, "Service Unavailable");

  /** A message of this call, with the way it came if it was received. */
  private record Past(SipMessage message, Wire.@Nullable Way back) {
    boolean sent() {
      return back == null;
    }
  }

  private final TestPhone phone;
  private final SipMessage invite;
  private final String tag = ";tag=" + TestPhone.token();
  private final Inbox<SipMessage> inbox = new Inbox<>();
  private final Deque<Past> newestFirst = new ArrayDeque<>();
  private final String local;
  private String remote;
  private String target;
  private List<String> routeSet;
  private long sequence;

  PhoneCall(TestPhone phone, SipMessage invite, boolean outgoing) {
    this.phone = phone;
    this.invite = invite;
    local = outgoing ? invite.header("From") : invite.header("To") + tag;
    remote = invite.header(outgoing ? "To" : "From");
    target = outgoing ? invite.requestUri() : uriOf(invite.header("Contact"));
    routeSet = outgoing ? List.of() : invite.headers("Record-Route");
  }

  /** The request that began the call. */
  public SipMessage invite() {
    return invite;
  }

  public SipMessage expects(int status) {
    return expects("" + status, status == 100, message -> message.status() == status);
  }

  public SipMessage expects(String method) {
    return expects(method, false, m -> m.isRequest() && m.method().equals(method));
  }

  /** The next final response, after any provisional ones. */
  public SipMessage expectsFinal() {
    SipMessage message;
    do {
      message = expects("a final response", false, m -> !m.isRequest());
    } while (message.status() < 200);
    return message;
  }

  public SipMessage expectsFinal(int status) {
    return check(expectsFinal(), "" + status, message -> message.status() == status);
  }

  /** Expects BYE and accepts it. */
  public SipMessage expectsBye() {
    SipMessage bye = expects("BYE");
    sends(response(bye, 200));
    return bye;
  }

  /** Expects CANCEL, accepts it, and ends the INVITE with 487. */
  public SipMessage expectsCancel() {
    SipMessage cancel = expects("CANCEL");
    sends(response(cancel, 200)).refuses(487);
    return cancel;
  }

  /** Whatever comes next, if anything does in time. */
  public Optional<SipMessage> next(Duration wait) {
    return inbox.poll(wait);
  }

  /** Responds to the INVITE without a body. */
  public PhoneCall replies(int status) {
    return sends(response(invite, status));
  }

  /** Sends 200 with SDP and expects the ACK. */
  public PhoneCall answers(Media answer) {
    sends(response(invite, 200).withSdp(answer)).expects("ACK");
    return this;
  }

  /** Sends a final refusal and expects the ACK. */
  public PhoneCall refuses(int status) {
    replies(status).expects("ACK");
    return this;
  }

  /** Acknowledges the 200 of the latest INVITE. */
  public PhoneCall acks() {
    return sends(request("ACK"));
  }

  /** Sends BYE and expects its 200. */
  public void hangsUp() {
    sends(request("BYE")).expects(200);
  }

  /** Sends CANCEL and waits for nothing. */
  public void sendsCancel() {
    sends(inTransaction("CANCEL", invite, invite));
  }

  /** Sends CANCEL and expects its 200 and the INVITE's 487, in either order. */
  public void cancels() {
    sendsCancel();
    int first = expects("200 and 487", false, m -> m.status() == 200 || m.status() == 487).status();
    expects(first == 200 ? 487 : 200);
  }

  /** The next request of the dialogue, to be changed at will and given to {@link #sends}. */
  public synchronized SipMessage request(String method) {
    String number =
        method.equals("ACK")
            ? find(p -> p.sent() && isRequest(p.message(), "INVITE"))
                .map(p -> p.message().sequenceNumber())
                .orElse("1")
            : Long.toString(++sequence);
    SipMessage request =
        phone
            .newRequest(method, target)
            .plus("From", local)
            .plus("To", remote)
            .plus("Call-ID", invite.callId())
            .plus("CSeq", number + " " + method);
    for (String route : routeSet) {
      request = request.plus("Route", route);
    }
    return refreshesTarget(method) ? request.plus("Contact", phone.contact()) : request;
  }

  /** A response, to be changed at will and given to {@link #sends}. */
  public SipMessage response(SipMessage request, int status) {
    String to = request.header("To");
    SipMessage response =
        SipMessage.starting("SIP/2.0 " + status + " " + PHRASES.getOrDefault(status, "Status"))
            .copying(request, "Via", "Record-Route", "From")
            .plus("To", status == 100 || to.contains(";tag=") ? to : to + tag)
            .copying(request, "Call-ID", "CSeq");
    boolean contact = status < 300 && refreshesTarget(request.method());
    return contact ? response.plus("Contact", phone.contact()) : response;
  }

  public synchronized PhoneCall sends(SipMessage message) {
    Optional<Past> answered =
        find(p -> !message.isRequest() && !p.sent() && answers(message, p.message()));
    if (message.isRequest() && message.sequenceNumber().matches("\\d{1,10}")) {
      sequence = Math.max(sequence, Long.parseLong(message.sequenceNumber()));
    }
    remember(new Past(message, null));
    phone.transmit(message, answered.isPresent() ? answered.get().back() : null);
    return this;
  }

  synchronized void receive(SipMessage message, Wire.Way back) {
    String text = message.toString();
    boolean provisional = message.status() / 100 == 1;
    if (!provisional && find(p -> !p.sent() && p.message().toString().equals(text)).isPresent()) {
      repeatReplyTo(message, back);
      return;
    }
    remember(new Past(message, back));
    if (message.status() > 100 && message.method().equals("INVITE")) {
      followInviteResponse(message);
    }
    inbox.add(message);
  }

  /** Whether either side has sent BYE. */
  synchronized boolean isOver() {
    return find(past -> isRequest(past.message(), "BYE")).isPresent();
  }

  private void followInviteResponse(SipMessage response) {
    if (response.status() >= 300) {
      find(p -> p.sent() && answers(response, p.message()))
          .ifPresent(refused -> sends(inTransaction("ACK", refused.message(), response)));
    } else {
      if (!remote.equals(response.header("To"))) {
        // RFC 3261 12.1.2: the response that makes a dialogue fixes its route set.
        routeSet = new ArrayList<>(response.headers("Record-Route"));
        Collections.reverse(routeSet);
      }
      remote = response.header("To");
      target = response.header("Contact").isEmpty() ? target : uriOf(response.header("Contact"));
    }
  }

  private void repeatReplyTo(SipMessage repeated, Wire.Way back) {
    Predicate<SipMessage> reply =
        repeated.isRequest()
            ? m -> !m.isRequest() && answers(m, repeated)
            : m -> isRequest(m, "ACK") && m.sequenceNumber().equals(repeated.sequenceNumber());
    find(p -> p.sent() && reply.test(p.message()))
        .ifPresent(p -> phone.transmit(p.message(), repeated.isRequest() ? back : null));
  }

  private SipMessage expects(String what, boolean trying, Predicate<SipMessage> wanted) {
    SipMessage message;
    do {
      message = inbox.take("the phone expected " + what, Inbox.PATIENCE);
    } while (message.status() == 100 && !trying);
    return check(message, what, wanted);
  }

  private static SipMessage check(SipMessage message, String what, Predicate<SipMessage> wanted) {
    if (!wanted.test(message)) {
      throw new UnmetExpectation(
          "the phone expected " + what + ", but got " + message.label() + "\n" + message);
    }
    return message;
  }

  /** RFC 3261 9.1 and 17.1.1.3: CANCEL, and the ACK of a refusal, repeat most of the INVITE. */
  private static SipMessage inTransaction(String method, SipMessage invite, SipMessage toFrom) {
    return SipMessage.starting(method + " " + invite.requestUri() + " SIP/2.0")
        .copying(invite, "Via", "Max-Forwards", "From", "Call-ID")
        .copying(toFrom, "To")
        .plus("CSeq", invite.sequenceNumber() + " " + method);
  }

  private void remember(Past past) {
    if (newestFirst.size() == REMEMBERED) {
      newestFirst.removeLast();
    }
    newestFirst.addFirst(past);
  }

  private Optional<Past> find(Predicate<Past> wanted) {
    return newestFirst.stream().filter(wanted).findFirst();
  }

  private static boolean answers(SipMessage response, SipMessage request) {
    return isRequest(request, response.method())
        && request.sequenceNumber().equals(response.sequenceNumber());
  }

  private static boolean isRequest(SipMessage message, String method) {
    return message.isRequest() && message.method().equals(method);
  }

  private static boolean refreshesTarget(String method) {
    return method.equals("INVITE") || method.equals("UPDATE");
  }

  private static String uriOf(String contact) {
    return contact.replaceFirst(".*<(.*)>.*", "$1");
  }
}
