package org.isupgw.ssp.net;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.call.SavedControl;
import org.isupgw.call.core.Relations;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.InapConversation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The dialogues with the configured SCPs, on the MTP service. It belongs to the call loop. */
public final class Scps implements Relations.Sccp {
  /** The service indicator of SCCP. */
  public static final int SCCP = Frame.SERVICE_INDICATOR;

  private static final Logger LOG = LoggerFactory.getLogger(Scps.class);

  /** What a dialogue is begun for, which decides its application context. */
  public enum Purpose {
    /** InitialDP. */
    CALL,
    /** AssistRequestInstructions. */
    ASSIST,
    /** ServiceFilteringResponse. */
    FILTERING_RESPONSE
  }

  /** Takes the dialogues that configured SCPs begin. */
  public interface Offers {
    /** The user that is returned receives the operations of the BEGIN next. */
    Conversation.User offered(InConfig.Scp from, Conversation conversation);
  }

  /** Sees every message of one dialogue. */
  public interface Tap {
    /** For a dialogue that nobody traces. */
    Tap NONE = (msu, sent) -> {};

    void message(Msu msu, boolean sent);
  }

  /** An SCP, and what keeps dialogues from it if anything does. */
  public record Status(String name, String network, Optional<String> fault) {}

  private final Environment environment;
  private final Predicate<Msu> mtp;
  private final Predicate<Destination> reachable;
  private final Drains drains;
  private final SparseLog events;
  private final Map<String, ControlPoint> byName = new LinkedHashMap<>();
  private final Map<String, Status> statuses = new LinkedHashMap<>();

  /** Those that a reload has removed or changed, while they have dialogues. */
  private final Map<ControlPoint, Drains.Drain> draining = new LinkedHashMap<>();

  /** One for each network that has an SCP. MTP's threads ask whether there is one. */
  private final Map<SignallingPoint, Subsystem> subsystems = new ConcurrentHashMap<>();

  /** What the subsystems that are gone have counted. */
  private final Map<String, Long> formerCounts = new HashMap<>();

  private @Nullable Offers offers;

  /**
   * It has no SCP before {@link #configure}.
   *
   * @param reachable whether MTP has resumed a destination
   */
  public Scps(
      Environment environment,
      Predicate<Msu> mtp,
      Predicate<Destination> reachable,
      Drains drains) {
    this.environment = environment;
    this.mtp = mtp;
    this.reachable = reachable;
    this.drains = drains;
    events = new SparseLog(LOG, environment.scheduler());
  }

  /**
   * Takes other SCPs, and another address of our own, for new dialogues. Those that are open go on
   * between the addresses that they have.
   */
  public void configure(Optional<InConfig> section) {
    List<ControlPoint> former = List.copyOf(byName.values());
    byName.clear();
    section.ifPresent(in -> in.scps().forEach(scp -> add(ControlPoint.of(scp), in)));
    statuses.keySet().retainAll(byName.keySet());
    for (ControlPoint point : List.copyOf(draining.keySet())) {
      if (isConfigured(point)) {
        Objects.requireNonNull(draining.remove(point)).takeBack();
      }
    }
    for (ControlPoint point : former) {
      if (!isConfigured(point) && dialoguesWith(point) > 0) {
        String name = point.config().name();
        draining.put(
            point, drains.add("SCP", name, () -> dialoguesWith(point), () -> drained(point)));
      }
    }
    watch();
  }

  /** Whether a configuration needs SCCP at all. */
  public static boolean areIn(Config config) {
    return config.in().filter(in -> !in.scps().isEmpty()).isPresent();
  }

  /** Sets who takes the dialogues that SCPs begin. Until then they are aborted. */
  public void offers(Offers offers) {
    this.offers = offers;
  }

  /**
   * A new dialogue with a configured SCP. If that is out of reach, or too many are open, the user
   * hears {@code failed} in a task of its own.
   */
  public Conversation open(String scp, Purpose purpose, Tap tap, Conversation.User user) {
    ControlPoint point = byName.get(scp);
    if (point == null) {
      throw new IllegalArgumentException("no SCP is named " + scp);
    }
    Subsystem subsystem = subsystem(point);
    Dialogue dialogue = subsystem.tcap.open(point.peer(), point.context(purpose));
    subsystem.enter(dialogue, point);
    InapConversation conversation = new InapConversation(dialogue, Role.SSF);
    conversation.user(user);
    tap(subsystem, dialogue, tap);
    return conversation;
  }

  /** What another process must send to abort this dialogue. Empty if it is with no SCP. */
  public Optional<SavedControl.Abort> abortOf(Conversation conversation) {
    if (!(conversation instanceof InapConversation remote)) {
      return Optional.empty();
    }
    Peer scp = remote.dialogue().peer();
    Optional<SignallingPoint> own = holder(remote.dialogue()).map(subsystem -> subsystem.own);
    return remote
        .dialogue()
        .abortMessage()
        .map(abort -> new SavedControl.Abort(own, scp.pointCode(), scp.address().encode(), abort));
  }

  /**
   * Aborts a dialogue of an earlier process, if its network still has an SCP.
   *
   * @param home that of the default network
   */
  public void abort(SavedControl.Abort abort, SignallingPoint home) {
    Subsystem subsystem = subsystems.get(abort.own().orElse(home));
    if (subsystem != null) {
      subsystem.aborts.add(abort);
    }
  }

  /** Traces a dialogue that an SCP began. The tap is shown the BEGIN at once. */
  public void tap(Conversation offered, Tap tap) {
    if (offered instanceof InapConversation conversation) {
      holder(conversation.dialogue()).ifPresent(it -> tap(it, conversation.dialogue(), tap));
    }
  }

  @Override
  public Optional<MtpUser> at(SignallingPoint own) {
    return Optional.ofNullable(subsystems.get(own));
  }

  @Override
  public int dialogues(Destination far) {
    Subsystem subsystem = subsystems.get(far.own());
    return subsystem == null ? 0 : subsystem.dialoguesBy(far.pointCode());
  }

  /** How many dialogues are open. */
  public int dialogues() {
    return subsystems.values().stream().mapToInt(subsystem -> subsystem.tcap.dialogues()).sum();
  }

  /** In the order of the configuration. */
  public List<Status> statuses() {
    return byName.values().stream().map(this::status).toList();
  }

  /** The counts of SCCP and TCAP since the start. */
  public Map<String, Long> counters() {
    Map<String, Long> sums = new HashMap<>(formerCounts);
    subsystems.values().forEach(subsystem -> subsystem.addCounts(sums));
    return sums;
  }

  private void add(ControlPoint point, InConfig in) {
    byName.put(point.config().name(), point);
    subsystems
        .computeIfAbsent(
            point.own(), own -> new Subsystem(own, in, environment, mtp, this::offered))
        .configure(in);
  }

  private boolean isConfigured(ControlPoint point) {
    return byName.values().stream().anyMatch(point::isAt);
  }

  private int dialoguesWith(ControlPoint point) {
    return (int) subsystem(point).partners().filter(point::isAt).count();
  }

  private void drained(ControlPoint point) {
    draining.remove(point);
    watch();
  }

  /** Has each network's SCCP watch its SCPs, and closes that of a network which has none left. */
  private void watch() {
    for (Subsystem subsystem : List.copyOf(subsystems.values())) {
      List<ControlPoint> scps =
          Stream.concat(byName.values().stream(), draining.keySet().stream())
              .filter(point -> point.own().equals(subsystem.own))
              .toList();
      subsystem.tcap.sccp().onStatusChange(() -> {});
      subsystem.watch(scps, far -> reachable.test(new Destination(subsystem.own, far)));
      subsystem.tcap.sccp().onStatusChange(this::updateStatuses);
      if (scps.isEmpty()) {
        subsystems.remove(subsystem.own);
        subsystem.addCounts(formerCounts);
      }
    }
    byName.forEach((name, point) -> statuses.put(name, status(point)));
  }

  private Subsystem subsystem(ControlPoint point) {
    return Objects.requireNonNull(subsystems.get(point.own()));
  }

  private Optional<Subsystem> holder(Dialogue dialogue) {
    return subsystems.values().stream().filter(subsystem -> subsystem.has(dialogue)).findFirst();
  }

  private static void tap(Subsystem subsystem, Dialogue dialogue, Tap tap) {
    dialogue.tap((frame, sent) -> tap.message(subsystem.msu(frame), sent));
  }

  private void offered(Subsystem subsystem, Dialogue dialogue) {
    Peer sender = dialogue.peer();
    // An STP that translates for one SCP may itself be, or share its point code with, another.
    ControlPoint point =
        byName.values().stream()
            .filter(each -> each.own().equals(subsystem.own) && each.is(sender))
            .max(Comparator.comparing(ControlPoint::hasTitle))
            .orElse(null);
    if (point == null) {
      events.warn("Refused a dialogue from {}: that is no configured SCP", sender);
      return;
    }
    dialogue.via(point.peer().pointCode());
    subsystem.enter(dialogue, point);
    if (!point.mayPropose(dialogue.context())) {
      events.warn(
          "Refused a dialogue from SCP {}: application context {} is not supported",
          point.config().name(),
          String.valueOf(dialogue.context()));
      dialogue.refuseContext(ApplicationContext.SCP_TO_SSP.oid());
    } else if (offers != null) {
      InapConversation conversation = new InapConversation(dialogue, Role.SSF);
      conversation.user(offers.offered(point.config(), conversation));
    }
  }

  private void updateStatuses() {
    for (ControlPoint point : byName.values()) {
      Status now = status(point);
      if (!now.equals(statuses.put(now.name(), now))) {
        now.fault()
            .ifPresentOrElse(
                why -> events.warn("SCP {} is out of reach: {}", now.name(), why),
                () -> LOG.info("SCP {} is reachable", now.name()));
      }
    }
  }

  private Status status(ControlPoint point) {
    return new Status(
        point.config().name(),
        point.config().network().name(),
        subsystem(point).tcap.sccp().whyUnreachable(point.peer()));
  }
}
