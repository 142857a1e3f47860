package org.isupgw.isup.service;

import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.circuit.SavedCircuit;
import org.isupgw.isup.profile.PortedForm;
import org.isupgw.isup.profile.RestrictedNumbers;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * The national and service procedures of one call on a trunk group. It stands between the circuit
 * and the user, and outlives the circuit when an outgoing call is attempted again. Its states are
 * those of {@link ChainState}.
 */
public final class ServiceChain implements CallUser {
  @Saved private final ServiceCall call;
  private final transient ApplicationData applications;
  private final transient @Nullable TariffSending tariffSending;
  @Saved private final Charging charging;
  @Saved private final Holding holding;
  @Saved private final Identification identification;

  /** Null in an outgoing call. */
  @Saved private final @Nullable CalleeTrace trace;

  private ServiceChain(ServiceCall call) {
    this.call = call;
    applications = new ApplicationData(call);
    tariffSending = TariffSending.of(call).orElse(null);
    charging = new Charging(call, applications::awaitsSegments);
    holding = new Holding(call);
    identification = new Identification(call, holding);
    trace = call.isIncoming() ? new CalleeTrace(call) : null;
    link(call.links);
  }

  /**
   * The chain of a call that the exchange offers. It begins with {@link #expect} or {@link #adopt}.
   */
  public static ServiceChain incoming(ServiceTrunk trunk, ServiceUser user) {
    return new ServiceChain(new ServiceCall(trunk, user, true));
  }

  /** The chain of a call that we offer. It begins with {@link #seize} or {@link #adopt}. */
  public static ServiceChain outgoing(ServiceTrunk trunk, ServiceUser user) {
    return new ServiceChain(new ServiceCall(trunk, user, false));
  }

  /** What may refuse an IAM comes after what notes its facts, and before what delays it. */
  private void link(Links links) {
    Optional<PortedForm> ported = call.profile.get(ServiceOptions.PORTED_FORM);
    links.add(new CircuitEnd(call));
    if (call.profile.get(RestrictedNumbers.AGREED) != RestrictedNumbers.SEND) {
      links.add(new NumberWithholding(call));
    }
    if (call.profile.get(ServiceOptions.INTERNATIONAL_GATEWAY)) {
      links.add(new InternationalGateway(call));
    }
    ported.ifPresent(form -> links.add(new RoutingNumber(call, form)));
    links.add(new CallFacts(call), new CarrierSelection(call));
    if (call.hasNationalParameters()) {
      links.add(new Crankback(call), call.priority, new NationalCall(call));
      links.add(holding, new OperatorSignals(call));
    }
    links.add(applications, charging);
    if (tariffSending != null) {
      links.add(tariffSending);
    }
    links.add(
        identification,
        new Facilities(call),
        new UserToUser(call),
        new PrivateGroups(call),
        new ReversedCharges(call),
        new CallCompletion(call),
        new CallingNumberRequest(call));
    ported.ifPresent(form -> links.add(new QueryOnRelease(call, form)));
    trace().ifPresent(links::add);
    links.add(new UserEnd(call));
  }

  /** Tells of an incoming call, whose IAM may yet wait for digits or a continuity check. */
  public void expect(IsupCall circuit, IsupMessage first) {
    call.life.arrived(circuit);
    noteIam(first);
  }

  /** Keeps a received IAM for the record. That is all for a call that its circuit has refused. */
  public void noteIam(IsupMessage received) {
    call.setIam(received);
    call.setSignalledIam(received);
  }

  /** Takes the expected call. The user is offered it now or later, unless it is released first. */
  public void offer(IsupMessage whole) {
    call.life.admitted();
    noteIam(whole);
    received(whole);
  }

  /** An incoming IAM as it goes to the leg that the user now faces. Empty if that ends the call. */
  public Optional<IsupMessage> onward(IsupMessage iam) {
    return call.onward(iam);
  }

  /**
   * Seizes a circuit for an outgoing call.
   *
   * @return empty if there is none now; the user is then released, or told to seize again
   */
  public Optional<IsupCall> seize(IsupMessage toSend) {
    if (!state().hasUser()) {
      return Optional.empty();
    }
    call.setIam(toSend);
    Optional<IsupCall> seized = call.trunk.group().seize(this);
    if (seized.isPresent()) {
      call.life.seized(seized.get());
    } else if (!call.priority.preempts()) {
      released(call.trunk.group().whyNotSeized());
    }
    return seized;
  }

  public void send(IsupMessage message) {
    if (state().hasUser()) {
      changing();
      if (EnclosedInstructions.letPass(call, message)) {
        (isOpaque(message) ? call.links.circuitEnd() : call.links.userEnd()).send(message);
      }
    }
  }

  /**
   * Ends the call for the user, who hears no more of it.
   *
   * @param hungUp whether the other party ended it, and not the gateway
   */
  public void release(IsupMessage rel, boolean hungUp) {
    if (!state().hasUser()) {
      return;
    }
    changing();
    if (state() instanceof ChainState.OnCircuit) {
      call.links.userEnd().release(rel, hungUp);
    } else {
      call.life.release(rel);
    }
  }

  /** Tells the exchange of an incoming call the band that service logic has chosen. */
  public void orderChargeBand(int band) {
    if (state().hasUser() && circuit().isPresent()) {
      changing();
      charging.order(band);
    }
  }

  /** The same for a message of ES 201 296. */
  public void orderTariff(Octets message) {
    if (state().hasUser() && circuit().isPresent()) {
      changing();
      applications.order(message);
    }
  }

  /** Releases the circuit, if it is held for a trace, because the gateway shuts down. */
  public void endHold() {
    trace().ifPresentOrElse(it -> it.giveUp("a shutdown"), () -> holding.giveUp("a shutdown"));
  }

  /** Ends a hold for a trace on the operator's word. */
  public void freeHeldCircuit() {
    changing();
    trace().ifPresentOrElse(CalleeTrace::releaseByOperator, () -> holding.giveUp("an operator"));
  }

  /**
   * Traces the call on the operator's word. Empty unless it is incoming, and has been admitted.
   *
   * @param isDialling whether further digits may come, so that no ACM may be sent
   */
  public Optional<TraceReport> identify(boolean isDialling) {
    changing();
    return trace()
        .filter(any -> circuit().isPresent() && !(state() instanceof ChainState.Arriving))
        .map(it -> it.identify(isDialling));
  }

  /** Whether these digits may be those of a number that has the call trace service. */
  public boolean mayBeTraced(IsupMessage soFar) {
    return TracedNumbers.ANY.mayInclude(call, soFar);
  }

  /** What the release of an outgoing call means for its other ways. */
  public Onward onward() {
    return call.onward();
  }

  private Optional<CalleeTrace> trace() {
    return Optional.ofNullable(trace);
  }

  /** The IAM, with what the procedures have changed in it so far. */
  public IsupMessage iam() {
    return call.iam();
  }

  /** The IAM as the exchange sent it or was sent it; an empty one if there was none. */
  public IsupMessage signalledIam() {
    return call.signalledIam();
  }

  /** What the call record is to say, in the order in which it became known. */
  public Map<String, String> facts() {
    return call.facts.all();
  }

  /**
   * The state of the call as a value; empty unless it is answered or held, and still has its
   * circuit.
   */
  public Optional<SavedIsupCall> saved(Timeline timeline) {
    if (state() instanceof ChainState.Held held) {
      return held.circuit().savedAsAnswered(timeline).map(saved -> savedWith(saved, timeline));
    }
    return state().isAnswered()
        ? circuit().flatMap(held -> held.saved(timeline)).map(saved -> savedWith(saved, timeline))
        : Optional.empty();
  }

  private SavedIsupCall savedWith(SavedCircuit circuit, Timeline timeline) {
    return new SavedIsupCall(
        circuit,
        iam(),
        Optional.of(signalledIam()).filter(signalled -> !signalled.equals(iam())),
        facts(),
        charging.saved(),
        identification.isAddressComplete(),
        holding.isProvided(),
        holding.saved(timeline),
        trace().flatMap(it -> it.saved(timeline)));
  }

  /**
   * Makes this new chain go on with a saved call, before the relation is first resumed. This sends
   * nothing and starts no timer; {@link #activate} follows.
   *
   * @return false if the trunk group does not have the circuit, or it is taken
   */
  public boolean adopt(SavedIsupCall saved, Timeline timeline) {
    if (!call.maySeize() || saved.circuit().incoming() != call.isIncoming()) {
      return false;
    }
    // These are for the record, also of a call that cannot go on.
    call.setIam(saved.iam());
    call.setSignalledIam(saved.signalledIam().orElse(saved.iam()));
    call.facts.restore(saved.facts(), timeline);
    Optional<IsupCall> adopted =
        call.trunk.group().adopt(saved.circuit(), signalledIam(), this, timeline);
    if (adopted.isEmpty()) {
      return false;
    }
    call.life.adopted(adopted.get());
    charging.restore(saved.charges());
    identification.restore(saved.addressComplete());
    holding.restore(saved.holdProvided(), saved.hold());
    trace().ifPresent(it -> saved.trace().ifPresent(it::restore));
    return true;
  }

  /** Starts the timers of an adopted call, before the relation is first resumed. */
  public void activate(Restart restart) {
    circuit()
        .ifPresent(
            adopted -> {
              adopted.activate(restart, call.facts.timeline());
              holding.activate(call.facts.timeline());
              trace().ifPresent(it -> it.activate(call.facts.timeline()));
              charging.activate(restart.gap());
              if (tariffSending != null) {
                tariffSending.activate(adopted.cic().value());
              }
            });
  }

  /** The call on its circuit, while it has one. */
  public Optional<IsupCall> circuit() {
    return state() instanceof ChainState.OnCircuit on
        ? Optional.of(on.circuit())
        : Optional.empty();
  }

  ChainState state() {
    return call.life.state();
  }

  @Override
  public Role role() {
    return call.role();
  }

  @Override
  public void changing() {
    call.user.changing();
  }

  @Override
  public void received(IsupMessage message) {
    changing();
    (isOpaque(message) ? call.links.userEnd() : call.links.circuitEnd()).received(message);
  }

  /** A message that we do not know passes by the procedures, whatever parameters it has. */
  private static boolean isOpaque(IsupMessage message) {
    return message.type() == MessageType.UNKNOWN;
  }

  @Override
  public void released(Release release) {
    changing();
    call.released(release);
  }

  @Override
  public void repeatAttempt(String why) {
    call.life.circuitLost();
    if (call.maySeize()) {
      holding.forget();
      call.user.repeatAttempt(why);
    }
  }

  @Override
  public void vacated() {
    call.user.vacated();
  }

  @Override
  public void checkPassed() {
    if (state().hasUser()) {
      call.user.checkPassed();
    }
  }

  @Override
  public @Nullable String callId() {
    return call.user.callId();
  }

  @Override
  public CauseValue timeoutCause(CauseValue usual) {
    return call.user.timeoutCause(usual);
  }

  @Override
  public boolean isPreemptable() {
    return !call.hasPriority() && !call.user.hasPriority();
  }

  @Override
  public boolean isEmergency() {
    return call.user.isEmergency();
  }

  @Override
  public boolean outranksCongestion() {
    return !isPreemptable()
        || iam().get(Parameters.CALLING_CATEGORY).filter(Category.PRIORITY::equals).isPresent();
  }

  @Override
  public boolean keepsCircuit(Release timeout) {
    return holding.keepsCircuit(timeout);
  }
}
