package org.isupgw.ssp.net;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.call.SavedControl;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.InapConversation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.inap.tcap.Tcap;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The dialogues with the configured SCPs, on the MTP service. It belongs to the call loop. */
public final class Scps implements MtpUser {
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
  public record Status(String name, Optional<String> fault) {}

  private final Map<String, ControlPoint> byName = new LinkedHashMap<>();
  private final Map<String, Status> statuses = new LinkedHashMap<>();
  private final int networkIndicator;
  private final Tcap tcap;
  private final LateAborts aborts;
  private final SparseLog events;
  private @Nullable Offers offers;

  /**
   * Every SCP starts as out of reach, until MTP resumes its point code.
   *
   * @param config with an {@code in} section
   */
  public Scps(Config config, Environment environment, Predicate<Msu> mtp) {
    InConfig in = config.in().orElseThrow();
    networkIndicator = config.node().networkIndicator().code();
    events = new SparseLog(LOG, environment.scheduler());
    Sccp.Local local =
        new Sccp.Local(
            config.node().pointCode(),
            in.ssn(),
            in.globalTitle().map(ControlPoint::title).orElse(null));
    tcap =
        new Tcap(
            local,
            environment.scheduler(),
            environment.random(),
            frame -> mtp.test(msu(frame)),
            Tcap.MOST_DIALOGUES,
            this::offered);
    aborts = new LateAborts(tcap.sccp(), environment.scheduler());
    for (InConfig.Scp scp : in.scps()) {
      ControlPoint point = ControlPoint.of(scp);
      byName.put(scp.name(), point);
      tcap.sccp().watch(point.peer());
      tcap.sccp().pause(scp.pointCode());
      statuses.put(scp.name(), status(point));
    }
    tcap.sccp().onStatusChange(this::updateStatuses);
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
    InapConversation conversation =
        new InapConversation(tcap.open(point.peer(), point.context(purpose)), Role.SSF);
    conversation.user(user);
    tap(conversation, tap);
    return conversation;
  }

  /** What another process must send to abort this dialogue. Empty if it is with no SCP. */
  public static Optional<SavedControl.Abort> abortOf(Conversation conversation) {
    if (!(conversation instanceof InapConversation remote)) {
      return Optional.empty();
    }
    Peer scp = remote.dialogue().peer();
    return remote
        .dialogue()
        .abortMessage()
        .map(abort -> new SavedControl.Abort(scp.pointCode(), scp.address().encode(), abort));
  }

  /** Aborts a dialogue of an earlier process. */
  public void abort(SavedControl.Abort abort) {
    aborts.add(abort);
  }

  /** Traces a dialogue that an SCP began. The tap is shown the BEGIN at once. */
  public void tap(Conversation offered, Tap tap) {
    if (offered instanceof InapConversation conversation) {
      conversation.dialogue().tap((frame, sent) -> tap.message(msu(frame), sent));
    }
  }

  @Override
  public void transfer(Msu msu) {
    tcap.sccp()
        .receive(
            new Frame(
                pointCode(msu.opc()), pointCode(msu.dpc()), msu.sls(), Octets.copyOf(msu.data())));
  }

  @Override
  public void resume(Spc destination) {
    tcap.sccp().resume(pointCode(destination));
  }

  @Override
  public void pause(Spc destination) {
    tcap.sccp().pause(pointCode(destination));
  }

  @Override
  public void congested(Spc destination) {
    tcap.sccp().congested(pointCode(destination));
  }

  @Override
  public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
    if (serviceIndicator == SCCP) {
      tcap.sccp().unavailable(pointCode(destination));
    }
  }

  @Override
  public boolean serves(int serviceIndicator) {
    return serviceIndicator == SCCP;
  }

  /** How many dialogues are open. */
  public int dialogues() {
    return tcap.dialogues();
  }

  /** In the order of the configuration. */
  public List<Status> statuses() {
    return List.copyOf(statuses.values());
  }

  /** The counts of SCCP and TCAP since the start. */
  public Map<String, Long> counters() {
    Map<String, Long> counts = new HashMap<>();
    for (Tcap.Count count : Tcap.Count.values()) {
      counts.put("tcap." + count.name().toLowerCase(Locale.ROOT), tcap.count(count));
    }
    counts.put("sccp.malformed", tcap.sccp().malformed());
    counts.put("sccp.undeliverable", tcap.sccp().undeliverable());
    return counts;
  }

  private void offered(Dialogue dialogue) {
    Peer sender = dialogue.peer();
    // An STP that translates for one SCP may itself be, or share its point code with, another.
    ControlPoint point =
        byName.values().stream()
            .filter(each -> each.is(sender))
            .max(Comparator.comparing(ControlPoint::hasTitle))
            .orElse(null);
    if (point == null) {
      events.warn("Refused a dialogue from {}: that is no configured SCP", sender);
      return;
    }
    dialogue.via(point.peer().pointCode());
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
    return new Status(point.config().name(), tcap.sccp().whyUnreachable(point.peer()));
  }

  private Msu msu(Frame frame) {
    Spc opc = new Spc(frame.opc().value());
    Spc dpc = new Spc(frame.dpc().value());
    return new Msu(opc, dpc, SCCP, networkIndicator, frame.sls(), frame.data().toByteArray());
  }

  private static PointCode pointCode(Spc spc) {
    return new PointCode(spc.value());
  }
}
