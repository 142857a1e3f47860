package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;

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

/**
 * Application transport (163 TR 75.98 3.83 and Annex X, HIF-004 23). We serve no application, so
 * each APP is dropped, and its instruction bits say whether to tell the sender and to release.
 */
final class ApplicationData extends Procedure {
  private static final int ERROR_HANDLING = 0;
  private static final int UNIDENTIFIED_CONTEXT = 1;
  private static final int LAST_OCTET = 0x80;

  ApplicationData(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if ((!message.has(APPLICATION_TRANSPORT) && !isOnlyTransport(message))
        || call.role().isIntermediate()) {
      super.received(message);
      return;
    }
    List<ApplicationTransport> unserved =
        message.all(APPLICATION_TRANSPORT).stream()
            .filter(app -> app.context() != ERROR_HANDLING)
            .toList();
    unserved.forEach(this::report);
    // A REL follows a PRI at once, which leaves nothing to obey.
    boolean goesOn = message.type() == PRI || obey(unserved);
    if (goesOn && !isOnlyTransport(message)) {
      super.received(message.without(APPLICATION_TRANSPORT));
    }
  }

  @Override
  void released(Release release) {
    IsupMessage rel =
        call.role().isIntermediate() ? release.rel() : release.rel().without(APPLICATION_TRANSPORT);
    super.released(release.withRel(rel));
  }

  /** Says whether the call goes on. */
  private boolean obey(List<ApplicationTransport> unserved) {
    Optional<ApplicationTransport> notification = notification(unserved);
    if (unserved.stream().noneMatch(ApplicationTransport::releaseCall)) {
      notification.ifPresent(app -> sendIn(APM, app));
      return true;
    }
    IsupMessage rel = call.rel(CauseValue.SERVICE_NOT_IMPLEMENTED);
    if (notification.isPresent() && call.profile.get(ServiceOptions.APP_IN_REL)) {
      rel = rel.with(APPLICATION_TRANSPORT, notification.get());
    } else {
      notification.ifPresent(app -> sendIn(PRI, app));
    }
    call.clear(rel, "the call needs an application (APP) that the gateway does not serve");
    return false;
  }

  /** A context and a reason for each sequence that asks. One above 127 is named as unknown, 0. */
  private static Optional<ApplicationTransport> notification(List<ApplicationTransport> unserved) {
    int[] errors =
        unserved.stream()
            .filter(app -> app.sendNotification() && app.newSequence())
            .mapToInt(app -> app.context() < LAST_OCTET ? app.context() : 0)
            .distinct()
            .flatMap(context -> IntStream.of(context, UNIDENTIFIED_CONTEXT))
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

  /** Annex X 3. */
  private void report(ApplicationTransport app) {
    if (call.facts.noteFirst("unservedApplication", app.context())) {
      String error = ": APM error at " + call.facts.now() + ", unidentified context ";
      call.trunk.maintenance().accept(call.describe() + error + app.context());
    }
  }

  private static boolean isOnlyTransport(IsupMessage message) {
    return message.type() == APM || message.type() == PRI;
  }
}
