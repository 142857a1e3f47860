package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.Statistics;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.Requests;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * One context of a TDM and an RTP termination, from Add until it is known to be gone from the
 * gateway. That can be long after its call has ended.
 */
final class Connection implements MediaConnection, Occupant, Requests.Outcome<Reply> {
  private enum State {
    /** Nothing sent; the termination may still be busy with an earlier connection. */
    NEW,
    ADDING,
    STANDING,
    MODIFYING,
    /** Asking whether it has outlived a break in the association. */
    VERIFYING,
    SUBTRACTING,
    /** What the gateway holds is not known, and a {@link Sweep} clears it. */
    SWEEPING,
    GONE
  }

  /** The places of the commands in an Add or a Modify. */
  private static final int CIRCUIT = 0;

  private static final int STREAM = 1;

  private static final Pattern STREAM_NAME = Pattern.compile("[!-~&&[^*$\"\\[<]]{1,128}");

  private final Controller controller;
  private final String termination;
  private final Reporter reporter;
  private final Circuit circuit;
  private final @Nullable Continuity test;
  private State state = State.NEW;
  private MediaSettings wanted;
  private MediaSettings sent;
  private MediaSettings inForce;
  private int commandsSent;
  private long context;
  private String stream = "";
  private @Nullable Media local;
  private @Nullable Sweep sweep;
  private long version;
  private boolean owesReport = true;
  private boolean doubted;
  private boolean cleared;
  private boolean closed;
  private Statistics statistics = Statistics.NONE;
  private @Nullable Consumer<Statistics> report;

  Connection(
      Controller controller,
      String termination,
      MediaSettings wanted,
      Reporter reporter,
      @Nullable Continuity test) {
    this.controller = controller;
    this.termination = termination;
    this.wanted = wanted;
    this.reporter = reporter;
    this.test = test;
    circuit = new Circuit(controller, termination, reporter);
    sent = wanted;
    inForce = wanted;
  }

  @Override
  public ControlTap tap() {
    return reporter.tap();
  }

  @Override
  public void modify(MediaSettings settings) {
    wanted = settings;
    owesReport = true;
    reporter.modified();
    proceed();
  }

  @Override
  public void close() {
    close(figures -> {});
  }

  @Override
  public void close(Consumer<Statistics> figures) {
    if (closed) {
      return;
    }
    closed = true;
    report = figures;
    reporter.closed();
    proceed();
    if (state == State.GONE || state == State.SWEEPING) {
      reportFigures();
    }
  }

  @Override
  public String termination() {
    return termination;
  }

  /** The name of its RTP termination; empty until the gateway has chosen one. */
  String stream() {
    return stream;
  }

  @Override
  public boolean ended() {
    return reporter.ended();
  }

  @Override
  public void takeTurn() {
    if (state == State.SWEEPING && sweep != null) {
      sweep.takeTurn();
    } else if (state == State.NEW && !ended()) {
      add();
    }
  }

  @Override
  public void giveUpWaiting() {
    fail("an earlier context of the termination could not be removed");
  }

  /** Ends the connection, and removes whatever may be left of it. */
  void fail(String reason) {
    reporter.failed(controller.settings().name() + " " + termination + ": " + reason);
    proceed();
  }

  void verify() {
    doubted = true;
    proceed();
  }

  void observed(long requestId, Item event) {
    if (ended()) {
      return;
    }
    if (test != null) {
      test.observed(requestId, event);
    } else if (event.name().equalsIgnoreCase("nt/netfail")) {
      fail(("network failure " + event.parameter("cs")).trim());
    } else {
      circuit.observed(requestId, event);
    }
  }

  /** Ends it without a word to the listener. Returns what removes it, if its context is known. */
  Optional<Item> abandon() {
    boolean known = context != 0 && state != State.SWEEPING;
    reporter.closed();
    state = State.GONE;
    return known ? Optional.of(removal()) : Optional.empty();
  }

  @Override
  public void answered(Reply reply) {
    switch (state) {
      case ADDING -> added(reply);
      case MODIFYING -> modified(reply);
      case VERIFYING -> {
        state = State.STANDING;
        reply.refusal().ifPresentOrElse(refusal -> refused("AuditValue", refusal), this::proceed);
      }
      case SUBTRACTING -> subtracted(reply);
      default -> throw new IllegalStateException("a reply in state " + state);
    }
  }

  @Override
  public void unanswered() {
    controller.doubt();
    if (state == State.ADDING) {
      fail("no reply to Add");
      sweep();
      // The Add may yet arrive, and its reply be lost.
      controller.sweepLater(termination);
    } else if (state == State.SUBTRACTING) {
      sweep();
    } else {
      String command = state == State.MODIFYING ? "Modify" : "AuditValue";
      state = State.STANDING;
      fail("no reply to " + command);
    }
  }

  @Override
  public void answeredLate(Reply reply) {
    // An Add that was held up on its way may have been carried out after the sweep.
    if (context == 0) {
      controller.sweep(termination, () -> {});
    }
  }

  /** Sends the request that leads to what is wanted, unless one is under way. */
  private void proceed() {
    if (state == State.NEW && ended()) {
      vanish();
    } else if (state != State.STANDING) {
      return;
    } else if (ended()) {
      send(State.SUBTRACTING, removal());
    } else if (!wanted.equals(inForce)) {
      change();
    } else if (doubted) {
      doubted = false;
      send(State.VERIFYING, Commands.audit(context, termination));
    } else if (owesReport && local != null) {
      owesReport = false;
      reportReady(local);
    }
  }

  private void add() {
    if (test != null) {
      send(State.ADDING, Commands.action(Commands.CHOOSE, test.creation(termination)));
    } else if (isPossible()) {
      // The circuit goes first: whatever part of this succeeds can then be found by its name.
      Item rtp = Token.ADD.is(Commands.CHOOSE).with(media(wanted, ++version));
      request(State.ADDING, Commands.CHOOSE, List.of(Commands.addCircuit(termination), rtp), null);
    }
  }

  private void change() {
    if (wanted.t38() && !controller.settings().t38()) {
      refuseChange("the gateway has no T.38");
    } else if (isPossible()) {
      List<Item> commands = new ArrayList<>(List.of(Commands.guard(termination)));
      if (changesStream(wanted)) {
        commands.add(Token.MODIFY.is(stream).with(media(wanted, ++version)));
      }
      request(State.MODIFYING, context, commands, inForce);
    }
  }

  private boolean changesStream(MediaSettings settings) {
    return !media(settings, 0).equals(media(inForce, 0));
  }

  private boolean isPossible() {
    boolean possible = wanted.t38() || Formats.haveCodec(wanted);
    if (!possible) {
      fail("no codec in common with the far end");
    }
    return possible;
  }

  private Item media(MediaSettings settings, long sdpVersion) {
    return Descriptions.media(
        settings, local, controller.settings().address().getAddress(), sdpVersion);
  }

  private void request(State next, Object in, List<Item> first, @Nullable MediaSettings from) {
    List<Item> commands = new ArrayList<>(first);
    commands.addAll(circuit.changes(from, wanted));
    sent = wanted;
    commandsSent = commands.size();
    send(next, Commands.action(in, commands));
  }

  private void added(Reply reply) {
    Refusal refusal =
        reply
            .refusal(CIRCUIT)
            .or(() -> test == null ? reply.refusal(STREAM) : Optional.empty())
            .orElse(null);
    if (refusal != null) {
      if (refusal.code() == Refusal.ALREADY_IN_A_CONTEXT && !cleared) {
        // It is in no context that we know of, so it is swept and tried once more.
        cleared = true;
        controller.count(Counter.REFUSALS);
      } else {
        refused("Add", refusal);
      }
      sweep();
      return;
    }
    String chosen = test == null ? reply.commands().get(STREAM).value() : "";
    if (reply.context().isEmpty()
        || (test == null && !(STREAM_NAME.matcher(chosen).matches() && noteLocal(reply)))) {
      unusable("Add");
      sweep();
      return;
    }
    context = reply.context().getAsLong();
    stream = chosen;
    settle(reply);
  }

  private void modified(Reply reply) {
    boolean streamChanged = changesStream(sent);
    Refusal lost = reply.refusal(CIRCUIT).orElse(null);
    Refusal refusal = streamChanged ? reply.refusal(STREAM).orElse(null) : null;
    boolean newFormat = sent.t38() != inForce.t38() || !sent.codecs().equals(inForce.codecs());
    state = State.STANDING;
    if (lost != null) {
      refused("Modify", lost);
    } else if (refusal != null && newFormat && !refusal.meansNotThere()) {
      controller.count(Counter.REFUSALS);
      refuseChange("Modify refused with " + refusal.describe());
    } else if (refusal != null) {
      refused("Modify", refusal);
    } else if (streamChanged && !noteLocal(reply)) {
      unusable("Modify");
    } else {
      settle(reply);
    }
  }

  private void settle(Reply reply) {
    state = State.STANDING;
    inForce = sent;
    circuit.answered(reply, commandsSent);
    proceed();
  }

  private void refuseChange(String reason) {
    wanted = inForce;
    owesReport = false;
    reporter.changeRefused(controller.settings().name() + " " + termination + ": " + reason);
    proceed();
  }

  private boolean noteLocal(Reply reply) {
    Optional<String> described = reply.commands().get(STREAM).find(Token.LOCAL).map(Item::octets);
    if (described.isPresent()) {
      local = Descriptions.read(described.get(), sent.t38()).orElse(null);
    } else if (local != null && Descriptions.isKindOf(local, sent)) {
      // A descriptor that left nothing to choose need not be returned (7.1.8).
      local = sent.t38() ? local : local.withCodecs(sent.codecs());
    } else {
      local = null;
    }
    return local != null;
  }

  private void reportReady(Media described) {
    List<Codec> codecs = Formats.common(described, wanted);
    if (wanted.t38()) {
      reporter.ready(described.withDirection(Direction.SENDRECV));
    } else if (codecs.stream().anyMatch(Codec::carriesAudio)) {
      reporter.ready(described.withCodecs(codecs).withDirection(Direction.SENDRECV));
    } else {
      fail("the gateway chose none of the codecs asked for");
    }
  }

  private void subtracted(Reply reply) {
    statistics = reply.statistics();
    // A refusal ends the transaction, so the success of the last command speaks for all.
    if (reply.refusal(commandsSent - 1).isEmpty()) {
      vanish();
    } else {
      sweep();
    }
  }

  private void refused(String command, Refusal refusal) {
    controller.count(Counter.REFUSALS);
    if (refusal.meansNotInService()) {
      controller.doubt();
    }
    fail(command + " refused with " + refusal.describe());
  }

  private void unusable(String command) {
    controller.count(Counter.MALFORMED);
    fail("the reply to " + command + " has no usable context, termination or description");
  }

  private Item removal() {
    Item action =
        Commands.removal(context, termination, stream, test != null || circuit.needsSilencing());
    commandsSent = action.items().size();
    return action;
  }

  private void sweep() {
    state = State.SWEEPING;
    sweep = new Sweep(controller, termination, done -> swept(), null);
    sweep.takeTurn();
    reportFigures();
  }

  private void swept() {
    state = State.NEW;
    if (ended()) {
      vanish();
    } else {
      add();
    }
  }

  private void vanish() {
    state = State.GONE;
    controller.gone(this);
    reportFigures();
  }

  private void reportFigures() {
    Consumer<Statistics> told = report;
    report = null;
    if (told != null) {
      told.accept(statistics);
    }
  }

  private void send(State next, Item action) {
    state = next;
    controller.send(action, this);
  }
}
