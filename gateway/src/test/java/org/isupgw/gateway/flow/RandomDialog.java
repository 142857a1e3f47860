package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;

/**
 * One dialog of a {@link RandomPeer}, as caller or as callee. A callee may be one of several forks.
 */
final class RandomDialog {
  private static final int MOST_FORKS = 4;
  private static final String MERGED = "-merged";
  private static final List<String> AUTHORISATIONS =
      List.of(
          "inactive", "inactive", "recvonly", "sendonly", "sendrecv", "sendrecv, gated", "gated");

  private enum State {
    CALLING,
    CALLED,
    ANSWERED,
    OVER
  }

  private final RandomPeer peer;
  private final Weather weather;
  private final RandomMessages isup;
  private final String tag;
  private final RandomSdp sdp;
  private final RandomSignals signals;
  private final RandomQos qos;
  private final RandomHeaders headers;

  /** Its PRACKs and ACKs, by what they acknowledge; a repeated response gets the same again. */
  private final Map<String, SipMessage> receipts = new HashMap<>();

  /** The branches of its INVITEs whose offer is still to come from the gateway. */
  private final Set<String> offerless = new HashSet<>();

  /** The dialogs of the same INVITE, with this one. */
  private List<RandomDialog> forks = new ArrayList<>(List.of(this));

  /** A response may be repeated. */
  private final Set<String> heard = new HashSet<>();

  private State state = State.OVER;
  private SipMessage invite;

  /** The answer in its 18x, and the RSeq with which that went first; 0 if it went unreliably. */
  private Description earlyAnswer;

  private int answeringRseq;

  /** Whether the INVITE's offer and answer are complete and acknowledged (RFC 3311 5.1). */
  private boolean settled;

  private SipMessage unanswered;
  private String local;
  private String remote;
  private String callId;
  private int sequence;
  private int reliableSent;
  private boolean isCaller;
  private boolean progressed;
  private boolean acknowledged;

  RandomDialog(RandomPeer peer, String tag) {
    this.peer = peer;
    this.tag = tag;
    weather = peer.weather;
    isup = new RandomMessages(weather);
    qos = new RandomQos(weather);
    headers = new RandomHeaders(weather);
    sdp = new RandomSdp(weather, qos);
    signals = new RandomSignals(weather, true, this::inform, () -> peer.provoking.add(callId));
  }

  boolean isOver() {
    return state == State.OVER;
  }

  /** Whether only the gateway can tell it of the end. A callee that has not answered can refuse. */
  boolean awaitsUs() {
    return state == State.CALLING || state == State.ANSWERED;
  }

  void call() {
    String uri =
        "sip:"
            + (weather.chance(20) ? "112" : "+49" + isup.number())
            + headers.trunkGroup()
            + "@127.0.0.1";
    if (weather.chance(peer.hasPreconditions() ? 75 : 3)) {
      qos.begin(true);
    }
    String caller = qos.isUsed() ? RandomQos.CALLER + weather.newSerial() : "40555100";
    isCaller = true;
    state = State.CALLING;
    local = "<sip:+49" + caller + "@" + peer.hostPort + ">;tag=" + tag;
    remote = "<" + uri + ">";
    callId = tag + "@" + peer.hostPort;
    SipMessage request = newRequest("INVITE").withStartLine("INVITE " + uri + " SIP/2.0");
    if (weather.chance(qos.isUsed() ? 97 : 80)) {
      request = request.with(weather.chance(30) ? "Require" : "Supported", "100rel");
    }
    if (qos.isUsed()) {
      request = request.plus(weather.chance(30) ? "Require" : "Supported", "precondition");
    }
    if (weather.chance(30)) {
      request = request.with("P-Early-Media", "supported");
    }
    invite = offering(timed(headers.firstInvite(request, tag)), 20, isup.german(isup.iam(caller)));
    peer.send(invite);
  }

  void invited(SipMessage request) {
    if (invite == null) {
      invite = request;
      state = State.CALLED;
      local = request.header("To") + ";tag=" + tag;
      remote = request.header("From");
      callId = request.callId();
      boolean hasStatus = Description.in(request).orElseThrow().rest().contains("des:qos");
      if (hasStatus && weather.chance(85)) {
        qos.begin(false);
        qos.hear(request);
      } else if (request.headers("Require").toString().contains("precondition")
          && forks.size() == 1
          && weather.chance(70)) {
        soon(() -> refuse(420));
        return;
      }
      if (forks.size() > 1 || weather.chance(qos.isUsed() ? 80 : 40)) {
        soon(this::progress);
      }
    }
    if (weather.chance(80)) {
      peer.send(peer.response(request, 100));
    }
  }

  void act() {
    if (peer.sipI && (progressed || state == State.ANSWERED) && weather.chance(40)) {
      signal();
    }
    if (isCaller && (progressed || state == State.ANSWERED) && weather.chance(8)) {
      merge();
    }
    if (weather.chance(state == State.ANSWERED ? 25 : progressed ? 8 : 0)) {
      sendKeys();
    }
    if (unanswered != null) {
      answerChange();
    } else if (weather.chance(state == State.CALLED ? 25 : 15)) {
      hangUp();
    } else if (state == State.ANSWERED) {
      change();
    } else if (progressed && weather.chance(settled ? 40 : 5)) {
      updateEarly();
    } else if (state == State.CALLED) {
      proceed();
    }
  }

  void hangUp() {
    if (state != State.CALLED) {
      peer.noteLeft(callId);
    }
    end();
  }

  /** A request has failed with its connection. Only a call that is being made ends for that. */
  void failed(SipMessage message) {
    if (message.equals(invite) && state == State.CALLING) {
      peer.noteLeft(callId);
      state = State.OVER;
    }
  }

  /** A request has had no response, or a 200 no ACK (RFC 3261 12.2.1.2, 13.3.1.4). */
  void timedOut(SipMessage message) {
    failed(message);
    if (state == State.ANSWERED && message.status() < 300) {
      giveUp();
    }
  }

  /** The gateway is to blame, unless it could not have answered. */
  private void giveUp() {
    if (weather.lossy || weather.hasRestartedWithin(Duration.ofSeconds(10))) {
      peer.noteLeft(callId);
    }
    end();
  }

  private void end() {
    if (state == State.CALLED && progressed && hasRivals() && weather.chance(70)) {
      peer.send(toInvite(199)); // RFC 6228
    } else if (state == State.CALLED) {
      refuse(
          weather.oneOf(
              List.of(302, 302, 401, 404, 415, 422, 484, 484, 486, 500, 503, 503, 580, 603)));
    } else if (state == State.CALLING && !(progressed && weather.chance(30))) {
      peer.send(sameTransaction(invite, "CANCEL"));
    } else {
      peer.send(carrying(newRequest("BYE"), null, Messages.rel(isup.cause())));
    }
    state = State.OVER;
  }

  /** At times the answer was already on its way. */
  void cancelled() {
    RandomDialog fork = forks.stream().filter(RandomDialog::isCalled).findFirst().orElse(null);
    if (fork != null && weather.chance(15)) {
      fork.answer();
    } else if (fork != null) {
      fork.refuse(487);
    }
  }

  void request(SipMessage request) {
    qos.hear(request);
    switch (request.method()) {
      case "ACK" -> acknowledged = true;
      case "PRACK" -> pracked(request);
      case "INFO" -> informed(request);
      case "BYE" -> {
        boolean refuses = peer.toAdvice == 415 && isAdvice(request);
        peer.send(peer.response(request, refuses ? 415 : 200));
        state = State.OVER;
      }
      case "INVITE", "UPDATE" -> {
        unanswered = request;
        if (isOver() || weather.chance(70)) {
          answerChange();
        } else {
          peer.awkward.add(callId);
          peer.send(peer.response(request, 100));
        }
      }
      case "OPTIONS" -> {
        if (peer.toProbes != 0) {
          peer.send(peer.response(request, isOver() || peer.toProbes != 481 ? peer.toProbes : 200));
        }
      }
      default -> peer.send(peer.response(request, isOver() ? 481 : 200));
    }
  }

  void response(SipMessage response) {
    int status = response.status();
    qos.hear(response);
    if (response.method().equals("UPDATE")
        && (status == 491 || status == 500)
        && qos.isUsed()
        && weather.chance(60)) {
      weather.clock.schedule(Duration.ofMillis(weather.random.nextInt(2000)), this::reportStatus);
    }
    if (!response.method().equals("INVITE") || status == 100) {
      return;
    }
    // A copy on another branch that comes after the end of the call is a new one.
    boolean first =
        status != 482
            && RandomPeer.branch(response).split(MERGED, 2)[0].equals(RandomPeer.branch(invite));
    remote = first ? response.header("To") : remote;
    if (status < 200) {
      progressed = true;
      if (!response.header("RSeq").isEmpty()) {
        String rack = response.header("RSeq") + " " + response.header("CSeq");
        peer.send(receipts.computeIfAbsent(remote + rack, any -> prack(response, rack)));
      }
      hear(response);
    } else if (status >= 300) {
      peer.send(
          newRequest("ACK").with("Via", response.header("Via")).with("CSeq", ackOf(response)));
      state = first ? State.OVER : state;
    } else {
      peer.send(
          receipts.computeIfAbsent(
              remote + ackOf(response),
              any ->
                  carrying(
                      newRequest("ACK").with("CSeq", ackOf(response)),
                      answerIfDue(response),
                      null)));
      if (isOver()) {
        peer.noteLeft(callId);
        peer.send(newRequest("BYE"));
      } else {
        state = State.ANSWERED;
      }
    }
  }

  String callId() {
    return callId;
  }

  @Override
  public String toString() {
    return tag + " " + state;
  }

  private boolean isCalled() {
    return state == State.CALLED;
  }

  private boolean hasRivals() {
    return forks.stream().filter(RandomDialog::isCalled).count() > 1;
  }

  private void proceed() {
    if (weather.chance(!qos.isMet() ? 5 : progressed ? 55 : 25)) {
      answer();
    } else {
      progress();
    }
  }

  private void progress() {
    // One callee in ten does not wait for its preconditions.
    boolean waits = qos.isUsed() && (!progressed || !qos.isMet()) && weather.chance(90);
    SipMessage response =
        authorising(toInvite(waits ? 183 : weather.oneOf(List.of(180, 180, 181, 183, 183))));
    boolean reliable = invite.toString().contains("100rel") && (waits || weather.chance(50));
    if (reliable) {
      response = response.with("Require", "100rel").with("RSeq", "" + ++reliableSent);
    }
    IsupMessage enclosed = progressed ? isup.beforeAnswer() : isup.acm();
    progressed = true;
    peer.send(
        parts(waits || weather.chance(60) ? earlySdp(reliable) : null, enclosed, 10).in(response));
    if (forks.size() < MOST_FORKS && weather.chance(20)) {
      RandomDialog fork = peer.newDialog();
      fork.forks = forks;
      forks.add(fork);
      fork.invited(invite);
    }
    if (weather.chance(35)) {
      soon(this::progress);
    }
  }

  /** A reliable answer is only ever repeated. An unreliable one mostly is. */
  private Description earlySdp(boolean reliable) {
    Description offer = Description.in(invite).orElseThrow();
    if (earlyAnswer == null && weather.chance(15)) {
      return sdp.uselessAnswer(offer);
    }
    if (earlyAnswer == null || (answeringRseq == 0 && weather.chance(25))) {
      earlyAnswer = sdp.earlyAnswer(offer);
    }
    answeringRseq = reliable && answeringRseq == 0 ? reliableSent : answeringRseq;
    return earlyAnswer;
  }

  private void pracked(SipMessage prack) {
    SipMessage response = peer.response(prack, isOver() ? 481 : 200);
    peer.send(isCalled() && weather.chance(30) ? authorising(response) : response);
    if (prack.header("RAck").startsWith(answeringRseq + " ")) {
      settled = true;
      if (qos.reserve(this::reportStatus)) {
        reportStatus();
      } else if (weather.chance(40)) {
        soon(this::updateEarly);
      }
    }
  }

  /** The first reliable SDP is an offer to answer, or an answer after which it may offer. */
  private SipMessage prack(SipMessage response, String rack) {
    Description body = answerIfDue(response);
    if (!settled && Description.in(response).isPresent()) {
      settled = true;
      body = body == null && sdp.last() != null && weather.chance(15) ? sdp.offer() : body;
      if (qos.reserve(this::reportStatus)) {
        if (body == null && sdp.last() != null) {
          body = sdp.status();
        } else {
          weather.clock.schedule(weather.delay(), this::reportStatus);
        }
      }
    }
    return carrying(newRequest("PRACK").with("RAck", rack), body, null);
  }

  /** RFC 3312 7. */
  private void reportStatus() {
    if ((state == State.CALLING || isCalled()) && settled && sdp.last() != null) {
      peer.send(carrying(newRequest("UPDATE"), sdp.status(), null));
    }
  }

  /** Its first INVITE comes by a second way too (RFC 3261 8.2.2.2). */
  private void merge() {
    peer.transmit(invite.with("Via", invite.header("Via") + MERGED + peer.token()));
  }

  /** Without waiting for the responses, so that they may overtake. */
  private void sendKeys() {
    for (int left = weather.random.nextInt(4); left >= 0; left--) {
      SipMessage info = newRequest("INFO");
      peer.send(weather.chance(10) ? new Parts().unknown().in(info) : headers.key(info));
    }
  }

  private void updateEarly() {
    SipMessage update = isCalled() ? authorising(newRequest("UPDATE")) : newRequest("UPDATE");
    boolean moves = sdp.last() != null && weather.chance(50);
    peer.send(moves ? carrying(update, sdp.movedOffer(), null) : offering(update, 25, null));
    if (weather.chance(30)) {
      soon(this::answer);
    }
  }

  /** As a callee, unless it has answered or refused by then. */
  private void soon(Runnable step) {
    weather.clock.schedule(
        Duration.ofMillis(weather.random.nextInt(100)),
        () -> {
          if (isCalled()) {
            step.run();
          }
        });
  }

  /** RFC 6337 3.1.1: after a reliable answer the 200 need not have SDP, and any is ignored. */
  private Description finalSdp() {
    if (answeringRseq == 0) {
      return earlyAnswer != null && weather.chance(60) ? earlyAnswer : answerTo(invite);
    }
    return !settled || weather.chance(50) ? earlyAnswer : weather.chance(70) ? null : sdp.last();
  }

  private void answer() {
    state = State.ANSWERED;
    peer.send(parts(finalSdp(), Messages.anm(), 5).in(timed(toInvite(200))));
    for (RandomDialog fork : forks) {
      if (weather.chance(30)) {
        fork.soon(fork::answer);
      }
    }
    weather.clock.schedule(
        Duration.ofSeconds(32),
        () -> {
          if (!acknowledged && !isOver()) {
            giveUp(); // RFC 3261 13.3.1.4
          }
        });
  }

  /** That mostly ends the other forks too; one that is left may still answer. */
  private void refuse(int status) {
    state = State.OVER;
    if (weather.chance(70)) {
      forks.stream().filter(RandomDialog::isCalled).forEach(fork -> fork.state = State.OVER);
    }
    SipMessage response = toInvite(status);
    peer.send(
        switch (status) {
          case 302 -> {
            String host = weather.oneOf(List.of("127.0.0.1", "127.0.0.2:5080", "127.0.0.3:5080"));
            yield response.with("Contact", "<sip:+49" + isup.number() + "@" + host + ">");
          }
          case 401 ->
              response.with("WWW-Authenticate", "Digest realm=\"r\", nonce=\"" + tag + "\"");
          case 420 -> response.with("Unsupported", "precondition");
          case 422 -> response.with("Min-SE", "120");
          case 503 -> carrying(headers.retryAfter(response), null, Messages.rel(isup.cause()));
          default -> carrying(response, null, Messages.rel(isup.cause()));
        });
  }

  private void inform(IsupMessage message) {
    if (peer.sipI && (state == State.ANSWERED || (progressed && !isOver()))) {
      peer.send(new Parts().isup(message).in(newRequest("INFO")));
    } else if (message.type() == MessageType.CHGEA) {
      // The CHGE has overtaken the response that begins the dialog.
      peer.provoking.add(callId);
    }
  }

  private void informed(SipMessage info) {
    int status = isOver() ? 481 : isAdvice(info) ? peer.toAdvice : 200;
    if (isAdvice(info)) {
      weather.count("advice answered with " + status);
    }
    if (status != 0) {
      peer.send(peer.response(info, status));
    } else {
      peer.provoking.add(callId);
    }
    hear(info);
  }

  private void hear(SipMessage message) {
    IsupMessage enclosed = Wiretap.enclosed(message);
    if (enclosed != null && isCaller && heard.add(message.toString())) {
      signals.heard(enclosed);
    }
  }

  private static boolean isAdvice(SipMessage message) {
    return message.toString().contains(AdviceWitness.TYPE);
  }

  private void signal() {
    if (!isCaller) {
      signals.backward(state == State.ANSWERED);
    } else if (weather.chance(30)) {
      signals.eitherWay();
    }
  }

  private void change() {
    switch (weather.random.nextInt(4)) {
      case 0 -> peer.send(carrying(newRequest("INFO"), null, isup.midCall()));
      case 1 -> peer.send(offering(timed(newRequest("UPDATE")), 20, null));
      default -> {
        SipMessage reinvite = offering(timed(newRequest("INVITE")), 20, null);
        peer.send(reinvite);
        if (weather.chance(10)) {
          peer.send(sameTransaction(reinvite, "CANCEL"));
        }
      }
    }
  }

  void answerChange() {
    SipMessage request = unanswered;
    if (request == null) {
      return;
    }
    unanswered = null;
    if (isOver() || weather.chance(25)) {
      peer.awkward.add(callId);
      int status = isOver() ? 481 : weather.oneOf(List.of(488, 491, 500, 503));
      SipMessage refusal = peer.response(request, status);
      peer.send(status >= 500 ? headers.retryAfter(refusal) : refusal);
    } else {
      peer.send(carrying(timed(peer.response(request, 200)), answerTo(request), null));
    }
  }

  /** With an offer, but for that per cent of requests. */
  private SipMessage offering(SipMessage request, int without, IsupMessage enclosed) {
    if (!weather.chance(without)) {
      return carrying(request, sdp.offer(), enclosed);
    }
    offerless.add(RandomPeer.branch(request));
    return carrying(request, null, enclosed);
  }

  private Description answerIfDue(SipMessage response) {
    return Description.in(response).isPresent() && offerless.remove(RandomPeer.branch(response))
        ? answerTo(response)
        : null;
  }

  /** At times it forgets the answer. */
  private Description answerTo(SipMessage offer) {
    Description answer =
        weather.chance(2) ? null : Description.in(offer).map(sdp::answer).orElse(null);
    if (Description.in(offer).isPresent() && (answer == null || answer.live().isEmpty())) {
      peer.awkward.add(callId);
    }
    return answer;
  }

  private SipMessage authorising(SipMessage message) {
    return weather.chance(35)
        ? message.with("P-Early-Media", weather.oneOf(AUTHORISATIONS))
        : message;
  }

  private SipMessage timed(SipMessage message) {
    String refresher = weather.oneOf(List.of("uac", "uas"));
    return weather.chance(50)
        ? message.plus("Supported", "timer").with("Session-Expires", "90;refresher=" + refresher)
        : message;
  }

  private SipMessage carrying(SipMessage message, Description description, IsupMessage enclosed) {
    return parts(description, enclosed, 0).in(message);
  }

  /** That per cent of bodies also have a part that the gateway does not know. */
  private Parts parts(Description description, IsupMessage enclosed, int unknown) {
    Parts parts =
        new Parts().sdp(description).isup(peer.sipI && weather.chance(85) ? enclosed : null);
    return weather.chance(unknown) ? parts.unknown() : parts;
  }

  private SipMessage toInvite(int status) {
    return peer.response(invite, status).with("To", local).with("Allow", allowed());
  }

  private String allowed() {
    return "INVITE, ACK, CANCEL, BYE, PRACK, INFO" + (weather.chance(50) ? ", UPDATE" : "");
  }

  private SipMessage newRequest(String method) {
    String sentBy = peer.flow.transport() + " " + peer.hostPort;
    SipMessage request =
        new SipMessage(
            method + " sip:127.0.0.1:5060 SIP/2.0",
            List.of(
                "Via: SIP/2.0/" + sentBy + ";branch=z9hG4bK" + peer.token(),
                "Max-Forwards: 70",
                "From: " + local,
                "To: " + remote,
                "Call-ID: " + callId,
                "CSeq: " + ++sequence + " " + method,
                "Allow: " + allowed(),
                "Contact: <sip:phone@" + peer.hostPort + ">"),
            new byte[0]);
    return headers.lowerVia(request);
  }

  private static SipMessage sameTransaction(SipMessage request, String method) {
    return new SipMessage(
            method + " " + request.requestUri() + " SIP/2.0", request.lines(), new byte[0])
        .without("Content-Type")
        .without("Require")
        .with("Via", request.header("Via"))
        .with("CSeq", request.header("CSeq").replace("INVITE", method));
  }

  private static String ackOf(SipMessage response) {
    return response.header("CSeq").replace("INVITE", "ACK");
  }
}
