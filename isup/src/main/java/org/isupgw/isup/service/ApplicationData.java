package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.service.ApplicationMessage.CHARGING;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.isupgw.isup.ApplicationTransport;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.service.TariffApplication.Acknowledged;
import org.isupgw.isup.service.TariffApplication.Refused;
import org.isupgw.isup.service.TariffApplication.Taken;
import org.jspecify.annotations.Nullable;

/**
 * Application transport (163 TR 75.98 3.83 and Annex X, HIF-004 23). APP passes if the other leg
 * carries it. If not, we serve the charging application. The APP of any other is dropped, and its
 * instruction bits say whether to tell the sender and to release.
 */
final class ApplicationData extends Procedure {
  private static final int ERROR_HANDLING = 0;
  private static final int UNIDENTIFIED_CONTEXT = 1;
  private static final int REASSEMBLY_ERROR = 2;
  private static final int LAST_OCTET = 0x80;

  /** Null until the charging application gets something. */
  private transient @Nullable Reassembly segments;

  /** How many messages of service logic the caller's exchange has yet to acknowledge. */
  private transient int ordersOut;

  private transient boolean iamServed;

  ApplicationData(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (segments != null && (message.type() == ANM || message.type() == CON)) {
      call.user.tariffApplication().answered();
    }
    if (!message.has(APPLICATION_TRANSPORT) && !isOnlyTransport(message)) {
      super.received(message);
    } else if (message.type() == MessageType.IAM) {
      offerByRole(message);
    } else if (passes() && !answersOrder(message)) {
      passOn(message);
    } else if (serve(message) && !isOnlyTransport(message)) {
      super.received(message.without(APPLICATION_TRANSPORT));
    }
  }

  /** An IAM is served once, however many attempts end here. */
  @Override
  Optional<IsupMessage> byRole(IsupMessage iam) {
    if (!iam.has(APPLICATION_TRANSPORT) || passes()) {
      return Optional.of(iam);
    }
    boolean goesOn = iamServed || serve(iam);
    iamServed = true;
    return goesOn ? Optional.of(iam.without(APPLICATION_TRANSPORT)) : Optional.empty();
  }

  @Override
  void released(Release release) {
    IsupMessage rel = release.rel();
    if (!rel.has(APPLICATION_TRANSPORT) || passes()) {
      super.released(release);
      return;
    }
    rel.all(APPLICATION_TRANSPORT).forEach(app -> take(app, false));
    super.released(release.withRel(rel.without(APPLICATION_TRANSPORT)));
  }

  @Override
  void stop() {
    if (segments != null) {
      segments.stop();
    }
  }

  /** An answer does not wait for the further segments of what it holds. */
  boolean awaitsSegments() {
    return segments != null && segments.isWaiting();
  }

  /** Sends what service logic has chosen, if the profile has the charging application. */
  void order(Octets message) {
    if (call.profile.sends(APM)) {
      ordersOut++;
      call.facts.count(TariffSending.ORDERED);
      call.facts.note(TariffSending.ANSWER, false);
      ApplicationMessage.of(message).inApm(true).forEach(super::send);
    }
  }

  private boolean answersOrder(IsupMessage message) {
    return ordersOut > 0
        && message.type() == APM
        && message.all(APPLICATION_TRANSPORT).stream().allMatch(app -> app.context() == CHARGING);
  }

  /** Within a profile that lacks it, APP is an unknown parameter that the circuit has let pass. */
  private boolean passes() {
    return call.role().passes(APM, APPLICATION_TRANSPORT)
        || (!call.profile.allows(APM) && call.role().staysIn(call.profile));
  }

  /** Annex X 2.1 has APP in FAC, where the other leg may not. */
  private void passOn(IsupMessage message) {
    if (message.type() != MessageType.FAC
        || call.role().passes(MessageType.FAC, APPLICATION_TRANSPORT)) {
      super.received(message);
      return;
    }
    super.received(message.without(APPLICATION_TRANSPORT));
    super.received(message.as(APM).retaining(raw -> raw.code() == APPLICATION_TRANSPORT.code()));
  }

  /** Says whether the call goes on. A REL follows a PRI at once, which leaves nothing to answer. */
  private boolean serve(IsupMessage message) {
    List<ApplicationTransport> all = message.all(APPLICATION_TRANSPORT);
    List<ApplicationTransport> unserved =
        all.stream()
            .filter(app -> app.context() != ERROR_HANDLING && app.context() != CHARGING)
            .toList();
    unserved.forEach(this::report);
    boolean answers = message.type() != PRI;
    if (answers && !obey(unserved)) {
      return false;
    }
    all.forEach(app -> take(app, answers));
    return call.life.state().hasUser();
  }

  private void take(ApplicationTransport app, boolean answers) {
    if (app.context() == ERROR_HANDLING) {
      reportNotification(app.information());
    } else if (app.context() == CHARGING) {
      if (segments == null) {
        segments = new Reassembly(call.trunk.scheduler(), this::reassemblyFailed);
      }
      segments
          .add(app)
          .filter(whole -> !whole.content().isEmpty())
          .ifPresent(whole -> read(whole, answers));
    }
  }

  /** ES 201 296 leaves it to the sender whether a call goes on after a refusal. */
  private void read(ApplicationMessage whole, boolean answers) {
    TariffApplication application = call.user.tariffApplication();
    TariffApplication.Outcome outcome =
        call.isIncoming()
            ? application.fromCaller(whole.content())
            : application.fromCallee(whole.content(), call.isAnswered());
    Octets acknowledgement = Octets.EMPTY;
    if (outcome instanceof Taken taken) {
      call.facts.count("tariffMessages");
      acknowledgement = taken.acknowledgement();
    } else if (outcome instanceof Refused refused) {
      noteRefusal(refused.why(), "tariff information is refused: ");
      acknowledgement = refused.acknowledgement();
    } else if (outcome instanceof Acknowledged crga) {
      ordersOut = Math.max(ordersOut - 1, 0);
      TariffSending.acknowledged(call, crga);
    }
    if (answers) {
      whole.answer(acknowledgement).inApm(false).forEach(super::send);
    }
  }

  /** An answered call stays, whatever the instruction. Its sender misses the crga, and decides. */
  private void reassemblyFailed(ApplicationTransport app, String why) {
    call.user.changing();
    noteRefusal(why, "reassembly error: ");
    if (!(call.life.state() instanceof ChainState.OnCircuit)) {
      return;
    }
    Optional<ApplicationTransport> notification =
        notification(
            Optional.of(app).filter(ApplicationTransport::sendNotification).stream().toList(),
            REASSEMBLY_ERROR);
    if (app.releaseCall() && !call.isAnswered()) {
      clear(CauseValue.PROTOCOL_ERROR, notification, "tariff information was lost: " + why);
    } else {
      notification.ifPresent(error -> sendIn(APM, error));
    }
  }

  /** Says whether the call goes on. */
  private boolean obey(List<ApplicationTransport> unserved) {
    Optional<ApplicationTransport> notification =
        notification(
            unserved.stream().filter(app -> app.sendNotification() && app.newSequence()).toList(),
            UNIDENTIFIED_CONTEXT);
    if (unserved.stream().noneMatch(ApplicationTransport::releaseCall)) {
      notification.ifPresent(app -> sendIn(APM, app));
      return true;
    }
    String why = "the call needs an application (APP) that the gateway does not serve";
    clear(CauseValue.SERVICE_NOT_IMPLEMENTED, notification, why);
    return false;
  }

  private void clear(CauseValue cause, Optional<ApplicationTransport> notification, String why) {
    IsupMessage rel = call.rel(cause);
    if (notification.isPresent() && call.profile.get(ServiceOptions.APP_IN_REL)) {
      rel = rel.with(APPLICATION_TRANSPORT, notification.get());
    } else {
      notification.ifPresent(app -> sendIn(PRI, app));
    }
    call.clear(rel, why);
  }

  /** A context and the reason for each. A context above 127 is named as unknown, 0. */
  private static Optional<ApplicationTransport> notification(
      List<ApplicationTransport> failed, int reason) {
    int[] errors =
        failed.stream()
            .mapToInt(app -> app.context() < LAST_OCTET ? app.context() : 0)
            .distinct()
            .flatMap(context -> IntStream.of(context, reason))
            .map(value -> LAST_OCTET | value)
            .toArray();
    return errors.length == 0
        ? Optional.empty()
        : Optional.of(
            new ApplicationTransport(
                ERROR_HANDLING, false, false, true, 0, OptionalInt.empty(), Octets.of(errors)));
  }

  private void sendIn(MessageType type, ApplicationTransport app) {
    super.send(IsupMessage.of(type).with(APPLICATION_TRANSPORT, app));
  }

  private void noteRefusal(String why, String kind) {
    call.facts.count("tariffMessagesRefused");
    if (call.facts.noteFirst("tariffRefusal", why)) {
      log(kind + why);
    }
  }

  private void report(ApplicationTransport app) {
    if (call.facts.noteFirst("unservedApplication", app.context())) {
      log("unidentified context " + app.context());
    }
  }

  private void reportNotification(Octets errors) {
    if (errors.length() < 2) {
      return;
    }
    String reason =
        switch (errors.get(1) & ~LAST_OCTET) {
          case UNIDENTIFIED_CONTEXT -> "unidentified context ";
          case REASSEMBLY_ERROR -> "reassembly error in context ";
          default -> "unrecognised reason for context ";
        };
    String error = reason + (errors.get(0) & ~LAST_OCTET);
    if (call.facts.noteFirst("applicationError", error)) {
      log("the far end reports: " + error);
    }
  }

  /** Annex X 3. */
  private void log(String reason) {
    String error = ": APM error at " + call.facts.now() + ", ";
    call.trunk.maintenance().accept(call.describe() + error + reason);
  }

  private static boolean isOnlyTransport(IsupMessage message) {
    return message.type() == APM || message.type() == PRI;
  }
}
