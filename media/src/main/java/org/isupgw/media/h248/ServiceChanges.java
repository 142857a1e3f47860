package org.isupgw.media.h248;

import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.media.control.ServiceStates;

/** Carries out the gateway's ServiceChanges (RFC 3525 7.2.8). */
final class ServiceChanges {
  private final Controller controller;

  ServiceChanges(Controller controller) {
    this.controller = controller;
  }

  void take(ServiceChange change) {
    if (change.registers()) {
      controller.count(H248Counter.REGISTRATIONS);
      controller.supervision().registered(change);
    } else if (change.isForRoot() && change.is(Token.FORCED)) {
      controller.supervision().withdrawn(change);
    } else {
      ofTerminations(change, change.pattern().among(controller.states().names()));
    }
  }

  private void ofTerminations(ServiceChange change, Set<String> named) {
    ServiceStates states = controller.states();
    String reason = change.describe();
    if (change.is(Token.RESTART)) {
      states.restore(named, change.delay());
    } else if (change.is(Token.GRACEFUL)) {
      // One without a call is out at once, also if it was waiting for the delay of a restart.
      takeOut(
          named.stream().filter(name -> !controller.isInUse(name)).collect(Collectors.toSet()),
          reason);
      states.drain(named, reason, change.delay(), overdue -> takeOut(overdue, reason));
    } else if (change.is(Token.FORCED)) {
      takeOut(named, reason);
      controller
          .resources()
          .holdersOf(change.pattern())
          .forEach(connection -> connection.fail(reason));
    }
  }

  private void takeOut(Set<String> named, String reason) {
    named.forEach(name -> controller.live(name).ifPresent(connection -> connection.fail(reason)));
    controller.states().takeOut(named, reason);
  }
}
