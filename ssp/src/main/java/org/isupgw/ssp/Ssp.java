package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.SCF_ID;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Control;
import org.isupgw.call.Resource;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.IsupSide;
import org.isupgw.call.isup.InitiatedLeg;
import org.isupgw.call.isup.RtpResources;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Msu;
import org.isupgw.ssp.InCall.Opening;
import org.isupgw.ssp.load.Throttles;
import org.isupgw.ssp.local.LocalScf;
import org.isupgw.ssp.map.Setup;
import org.isupgw.ssp.net.Scps;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway as a service switching point: gives each IN call its control and its SCF. */
public final class Ssp {
  private static final Logger LOG = LoggerFactory.getLogger(Ssp.class);

  /** For the calls that an SCP makes, which no trigger describes. */
  private static final Duration INITIATED_GUARD = Duration.ofSeconds(10);

  final AtomicLong grants;
  final AtomicLong cutOff;
  private final AtomicLong chargingRefused;
  private final Environment environment;
  private final Calls calls;
  private final Supplier<Scps> newScps;
  private final Map<String, MediaGateway> gateways;
  private final BooleanSupplier overloaded;
  private final IsupSide isup;
  private final Throttles throttles;
  private final SparseLog events;
  private final AtomicLong triggered;
  private final AtomicLong defaults;
  private @Nullable InConfig config;
  private Optional<Scps> scps = Optional.empty();
  private Optional<RtpResources> resources = Optional.empty();

  private Ssp(
      Environment environment, Core core, Predicate<Msu> mtp, Map<String, MediaGateway> gateways) {
    this.environment = environment;
    calls = core.calls();
    isup = core.isup();
    newScps = () -> new Scps(environment, mtp, isup.relations()::isReachable, core.drains());
    this.gateways = gateways;
    overloaded = () -> core.overload().shortage() != null;
    throttles = new Throttles(environment, calls::numbers, this::openForReport);
    events = new SparseLog(LOG, environment.scheduler());
    triggered = environment.counters().named("in.calls");
    defaults = environment.counters().named("in.defaults");
    grants = environment.counters().named("in.grants");
    cutOff = environment.counters().named("in.cutOff");
    chargingRefused = environment.counters().named("in.chargingRefused");
  }

  /** Joins a core: its calls meet the triggers, and its MTP service carries the dialogues. */
  public static Ssp on(Core core, Config config, Environment environment, Core.Ports ports) {
    Ssp ssp = new Ssp(environment, core, ports.mtp(), ports.mediaGateways());
    core.calls().setHeirs((steering, saved) -> new AdoptedInCall(ssp, steering, saved));
    ssp.configure(config);
    return ssp;
  }

  /** Present once a configuration has named an SCP. */
  public Optional<Scps> scps() {
    return scps;
  }

  /** Takes other SCPs, triggers and tables for new calls. */
  public void configure(Config whole) {
    InConfig in = whole.in().orElse(null);
    config = in;
    throttles.keepOnly(this::isConfigured);
    if (scps.isEmpty() && Scps.areIn(whole)) {
      Scps first = newScps.get();
      first.offers((scp, conversation) -> new Offered(this, scp, conversation));
      isup.relations().shareMtpWith(first);
      scps = Optional.of(first);
    }
    scps.ifPresent(all -> all.configure(whole.in()));
    calls.setTriggers(in == null || in.triggers().all().isEmpty() ? null : new Triggers(this, in));
    List<String> names =
        in != null && in.resources().isPresent()
            ? List.of(in.resources().get())
            : whole.mediaGateways().stream().map(MediaGatewayConfig::name).toList();
    resources =
        names.stream()
            .map(name -> new RtpResources(name, Objects.requireNonNull(gateways.get(name))))
            .filter(candidate -> candidate.gateway().hasResources())
            .findFirst();
  }

  /** The call gaps and service filters. */
  public Throttles throttles() {
    return throttles;
  }

  /** How many calls have had the default handling. */
  public long defaults() {
    return defaults.get();
  }

  /** A circuit in service shows that a media gateway is up, which may have to play to a caller. */
  boolean isStarting() {
    return !isup.hasCircuitInService()
        || scps.stream()
            .flatMap(all -> all.statuses().stream())
            .anyMatch(scp -> scp.fault().isPresent());
  }

  NumberPlan numbers() {
    return calls.numbers();
  }

  /** The control of a call that has met a trigger. */
  Control control(InConfig.Trigger trigger, Steering steering, IsupMessage iam) {
    Service service = service(trigger, steering);
    steering.note("serviceKey", Integer.toString(trigger.serviceKey()));
    if (trigger.table().isPresent()) {
      InConfig.Table table = trigger.table().get();
      Function<Conversation.User, Conversation> opener =
          ssf -> LocalScf.open(table, numbers(), environment.scheduler(), ssf);
      return new InCall(service, steering, iam, new Opening(opener, initialDp(trigger, iam)));
    }
    String scp = trigger.scp().orElseThrow().name();
    if (trigger.assist()) {
      Opening opening = new Opening(opener(scp, Scps.Purpose.ASSIST, steering), assistRequest(iam));
      return new InCall(service, steering, iam.without(CORRELATION_ID).without(SCF_ID), opening);
    }
    if (steering.call().precedence().isEmergency()) {
      // No gap and no filter holds back an emergency call.
      Opening opening =
          new Opening(opener(scp, Scps.Purpose.CALL, steering), initialDp(trigger, iam));
      return new InCall(service, steering, iam, opening);
    }
    Throttles.Verdict verdict = throttles.check(scp, trigger.serviceKey(), iam);
    if (verdict.refusal().isPresent()) {
      return new Throttled(service, steering, iam, verdict.refusal().get());
    }
    InitialDP first = initialDp(trigger, iam).withGapEncountered(verdict.gapPassed());
    return new InCall(
        service, steering, iam, new Opening(opener(scp, Scps.Purpose.CALL, steering), first));
  }

  /** Takes a CallGap or an ActivateServiceFiltering, and says whether this was one. */
  boolean takesControl(String scp, Invocation invocation) {
    if (!isConfigured(scp)) {
      return false;
    } else if (invocation.operation() instanceof CallGap gap) {
      throttles.gap(scp, gap);
    } else if (invocation.operation() instanceof ActivateServiceFiltering filtering) {
      throttles.filter(scp, invocation, filtering);
    } else {
      return false;
    }
    return true;
  }

  /** Why this SCP cannot have a call made now. */
  Optional<InapError> refusesCall(InConfig.Scp scp) {
    if (config == null || scp.routesOf().filter(calls.router()::knows).isEmpty()) {
      events.warn("Refused InitiateCallAttempt of {}, which has no routesOf", scp.name());
      return Optional.of(InapError.TASK_REFUSED);
    }
    return calls.isAccepting() && !overloaded.getAsBoolean()
        ? Optional.empty()
        : Optional.of(InapError.TASK_REFUSED_CONGESTION);
  }

  /** Begins the call of ETR 164, 9.8, and returns what takes the rest of its dialogue. */
  Conversation.User initiate(
      InConfig.Scp scp, InitiateCallAttempt attempt, Conversation conversation) {
    IsupMessage iam = Setup.initiated(attempt);
    String routesOf = scp.routesOf().orElseThrow();
    Call call = calls.begin(made -> new InitiatedLeg(made, scp.name(), routesOf, resources)).call();
    scps.orElseThrow().tap(conversation, call.trace().scp(scp.name())::message);
    call.noteNumbers(iam);
    AtomicReference<Conversation.User> user = new AtomicReference<>();
    Opening opening =
        new Opening(
            ssf -> {
              user.set(ssf);
              return conversation;
            },
            null);
    call.steerBy(steering -> new InCall(service(initiated(scp), steering), steering, iam, opening));
    return Objects.requireNonNull(user.get());
  }

  Optional<SavedControl.Abort> abortOf(Conversation conversation) {
    return scps.flatMap(all -> all.abortOf(conversation));
  }

  void abort(SavedControl.Abort abort) {
    scps.ifPresent(all -> all.abort(abort, isup.relations().home()));
  }

  private boolean isConfigured(String scp) {
    return config != null && config.scp(scp).isPresent();
  }

  void noteDefault(Steering steering, String why) {
    steering.note("inOutcome", "default");
    steering.note("inFault", why);
    defaults.incrementAndGet();
    events.warn("Call {} gets the default handling: {}", steering.call().id(), why);
  }

  /** A charging operation has not been carried out. */
  void noteRefusal(Steering steering, String operation, String why) {
    steering.note("chargingFault", operation + ": " + why);
    chargingRefused.incrementAndGet();
    events.warn("Call {}: refused {}: {}", steering.call().id(), operation, why);
  }

  private Service service(InConfig.Trigger trigger, Steering steering) {
    triggered.incrementAndGet();
    trigger.scp().ifPresent(scp -> steering.note("scp", scp.name()));
    trigger.table().ifPresent(table -> steering.note("table", table.name()));
    return new Service(
        this, Objects.requireNonNull(config), trigger, resources.map(this::latestOr));
  }

  /** A call may ask for a resource long after a reload has removed the gateway of its beginning. */
  private Resource.Source latestOr(RtpResources first) {
    return (call, caller, listener) -> resources.orElse(first).make(call, caller, listener);
  }

  private Function<Conversation.User, Conversation> opener(
      String scp, Scps.Purpose purpose, Steering steering) {
    Scps.Tap tap = steering.call().trace().scp(scp)::message;
    return ssf -> scps.orElseThrow().open(scp, purpose, tap, ssf);
  }

  private Conversation openForReport(String scp, Conversation.User user) {
    return scps.orElseThrow().open(scp, Scps.Purpose.FILTERING_RESPONSE, Scps.Tap.NONE, user);
  }

  private static InitialDP initialDp(InConfig.Trigger trigger, IsupMessage iam) {
    DetectionPoint point = DetectionPoint.of(trigger.detectionPoint()).orElseThrow();
    return Setup.initialDp(iam, trigger.serviceKey(), point);
  }

  /** Where no parameter can carry the correlation id, the SCF has put it into the number. */
  private static AssistRequestInstructions assistRequest(IsupMessage iam) {
    return Setup.assistRequest(iam)
        .orElseGet(
            () -> {
              var called = iam.get(CALLED_NUMBER).orElseThrow();
              return AssistRequestInstructions.of(called.withSignals(called.digits()));
            });
  }

  private static InConfig.Trigger initiated(InConfig.Scp scp) {
    return new InConfig.Trigger(
        scp.name(),
        "",
        0,
        Optional.of(scp),
        Optional.empty(),
        Set.of(),
        3,
        OptionalInt.empty(),
        false,
        INITIATED_GUARD,
        Optional.of(CauseValue.NORMAL_UNSPECIFIED),
        InConfig.Interactions.DEFAULT);
  }
}
