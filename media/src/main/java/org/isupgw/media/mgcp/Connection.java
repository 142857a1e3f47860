package org.isupgw.media.mgcp;

import static org.isupgw.media.mgcp.MgcpMessage.CALL_ID;
import static org.isupgw.media.mgcp.MgcpMessage.CONNECTION_ID;

import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;
import org.jspecify.annotations.Nullable;

/**
 * One connection, from CRCX until it is known to be gone from the gateway. That can be long after
 * its call has ended.
 */
final class Connection implements MediaConnection, Transactions.Outcome {
  private enum State {
    /** Nothing sent; the endpoint may still be busy with an earlier connection. */
    NEW,
    CREATING,
    /** Deleting what an earlier run left on the endpoint, before CRCX is tried again. */
    CLEARING,
    STANDING,
    MODIFYING,
    DELETING,
    /** It may still exist, and DLCX is to be sent again. */
    UNDELETED,
    GONE
  }

  /** How often a DLCX is sent that meets with a transient error. */
  static final int MAX_REFUSED_DELETIONS = 5;

  private static final Pattern IDENTIFIER = Pattern.compile("[!-~]{1,32}");

  private final CallAgent agent;
  private final String endpoint;
  private final String callId;
  private final Reporter reporter;
  private final @Nullable Continuity test;
  private State state = State.NEW;
  private MediaSettings wanted;
  private MediaSettings sent;
  private String connectionId = "";
  private @Nullable Media local;
  private long version;
  private int refusedDeletions;
  private boolean deleteAgain;
  private boolean cleared;
  private boolean sentOneCodec;

  Connection(
      CallAgent agent,
      String endpoint,
      String callId,
      MediaSettings wanted,
      Reporter reporter,
      @Nullable Continuity test) {
    this.test = test;
    this.agent = agent;
    this.endpoint = endpoint;
    this.callId = callId;
    this.wanted = wanted;
    this.reporter = reporter;
    sent = wanted;
  }

  @Override
  public void modify(MediaSettings settings) {
    wanted = settings;
    reporter.modified();
    proceed();
  }

  @Override
  public void close() {
    reporter.closed();
    proceed();
  }

  String endpoint() {
    return endpoint;
  }

  boolean ended() {
    return reporter.ended();
  }

  /** Whether the gateway has said that it made this connection. */
  boolean wasMade() {
    return !connectionId.isEmpty();
  }

  /** Whether a DLCX from the gateway, for this endpoint, means this connection. */
  boolean isMeantBy(Command deletion) {
    String call = deletion.parameter(CALL_ID);
    String connection = deletion.parameter(CONNECTION_ID);
    return call.isEmpty()
        ? wasMade() && (connection.isEmpty() || connection.equalsIgnoreCase(connectionId))
        : call.equalsIgnoreCase(callId);
  }

  /** Takes an NTFY for this endpoint. */
  void notified(Command notification) {
    if (test != null && !ended()) {
      test.notified(notification, callId);
    }
  }

  /** Ends the connection, and deletes whatever may be left of it. */
  void fail(String reason) {
    reporter.failed(agent.name() + " " + endpoint + ": " + reason);
    proceed();
  }

  /** The endpoint is free for this connection's next command: CRCX, or another try at DLCX. */
  void takeTurn() {
    if (state == State.UNDELETED) {
      send(State.DELETING, deletion());
    } else if (state == State.NEW && !ended()) {
      request(State.CREATING, command("CRCX"));
    }
  }

  /** Ends it without a word to the listener, and returns the DLCX that removes it. */
  Command abandon() {
    reporter.closed();
    state = State.GONE;
    return deletion();
  }

  @Override
  public void answered(Response response) {
    switch (state) {
      case CREATING -> created(response);
      case CLEARING -> createAgain();
      case MODIFYING -> modified(response);
      case DELETING -> deleted(response);
      default -> throw new IllegalStateException("a response in state " + state);
    }
  }

  @Override
  public void unanswered() {
    agent.doubt();
    if (state == State.DELETING) {
      deleteLater();
    } else if (state == State.CLEARING) {
      state = State.NEW;
      fail("no response to DLCX");
    } else {
      // Whether the command took effect is unknown, so the connection is taken to exist.
      String verb = state == State.CREATING ? "CRCX" : "MDCX";
      state = State.STANDING;
      fail("no response to " + verb);
    }
  }

  @Override
  public void answeredLate(Response response) {
    // A CRCX that was held up on its way may have been carried out after our DLCX.
    if (response.isSuccess() && !wasMade() && noteConnectionId(response)) {
      if (state == State.GONE) {
        state = State.UNDELETED;
        agent.reclaim(this);
      } else {
        deleteAgain = state == State.DELETING;
      }
    }
  }

  /** Sends the command that leads to what is wanted, unless one is under way. */
  private void proceed() {
    if (state == State.NEW && ended()) {
      vanish();
    } else if (state == State.STANDING && ended()) {
      send(State.DELETING, deletion());
    } else if (state == State.STANDING && !wanted.equals(sent)) {
      request(State.MODIFYING, command("MDCX"));
    } else if (state == State.STANDING && local != null) {
      report(local);
    }
  }

  private void request(State next, Command command) {
    if (!ConnectionCommands.haveCodec(wanted)) {
      fail("no codec in common with the far end");
      return;
    }
    sent = wanted;
    sentOneCodec = agent.namesOneCodec();
    Command described = ConnectionCommands.describe(command, wanted, ++version, sentOneCodec);
    send(next, test == null ? described : test.creation(described, callId));
  }

  private void report(Media described) {
    List<Codec> codecs = ConnectionCommands.common(described, wanted);
    if (codecs.stream().anyMatch(Codec::carriesAudio)) {
      reporter.ready(described.withCodecs(codecs).withDirection(Direction.SENDRECV));
    } else if (!sentOneCodec && ConnectionCommands.misreadsLists(described)) {
      agent.nameOneCodecFromNowOn();
      request(State.MODIFYING, command("MDCX"));
    } else {
      fail("the gateway chose none of the codecs asked for");
    }
  }

  private void createAgain() {
    state = State.NEW;
    if (ended()) {
      vanish();
    } else {
      takeTurn();
    }
  }

  private void created(Response response) {
    if (response.code() == Response.CONNECTION_LIMIT && !cleared) {
      // We have no connection there, so a crash left one. The bare name deletes them all (2.3.9).
      cleared = true;
      agent.count(Counter.REFUSALS);
      send(State.CLEARING, Command.of("DLCX", endpoint));
      return;
    }
    if (!response.isSuccess()) {
      state = State.NEW;
      refused("CRCX", response);
      return;
    }
    state = State.STANDING;
    if (noteConnectionId(response) && (test != null || noteDescription(response))) {
      proceed();
    } else {
      unusable("CRCX");
    }
  }

  private void modified(Response response) {
    state = State.STANDING;
    if (!response.isSuccess()) {
      refused("MDCX", response);
    } else if (response.sdp().isEmpty() || noteDescription(response)) {
      proceed();
    } else {
      unusable("MDCX");
    }
  }

  private void deleted(Response response) {
    int code = response.code();
    boolean gone =
        response.isSuccess()
            || code == Response.UNKNOWN_ENDPOINT
            || code == Response.UNKNOWN_CONNECTION
            || code == Response.UNKNOWN_CALL;
    if (deleteAgain) {
      deleteAgain = false;
      send(State.DELETING, deletion());
    } else if (gone) {
      vanish();
    } else if (response.isTransientError() && ++refusedDeletions < MAX_REFUSED_DELETIONS) {
      agent.count(Counter.REFUSALS);
      deleteLater();
    } else {
      agent.count(Counter.REFUSALS);
      agent.count(Counter.DELETIONS_ABANDONED);
      vanish();
    }
  }

  private void refused(String verb, Response response) {
    agent.count(Counter.REFUSALS);
    fail((verb + " refused with " + response.code() + " " + response.comment()).trim());
  }

  private void unusable(String verb) {
    agent.count(Counter.MALFORMED);
    fail("the response to " + verb + " has no usable connection id or description");
  }

  private boolean noteConnectionId(Response response) {
    String id = response.parameter(CONNECTION_ID);
    connectionId = IDENTIFIER.matcher(id).matches() ? id : "";
    return wasMade();
  }

  private boolean noteDescription(Response response) {
    try {
      local = Sdp.parse(response.sdp()).audio().orElse(null);
    } catch (SdpException e) {
      local = null;
    }
    return local != null;
  }

  private void deleteLater() {
    state = State.UNDELETED;
    agent.stuck(this);
  }

  private void vanish() {
    state = State.GONE;
    agent.gone(this);
  }

  private void send(State next, Command command) {
    state = next;
    agent.send(command, this);
  }

  /** Without a connection id, this deletes whatever our call id has on the endpoint (2.3.9). */
  private Command deletion() {
    return test == null ? command("DLCX") : test.deletion(command("DLCX"), callId);
  }

  private Command command(String verb) {
    Command command = Command.of(verb, endpoint).with(CALL_ID, callId);
    return wasMade() ? command.with(CONNECTION_ID, connectionId) : command;
  }
}
