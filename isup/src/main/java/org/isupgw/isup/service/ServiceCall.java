package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.Optional;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/** The call as its procedures see it: what they may ask of it, and do to it. */
final class ServiceCall {
  /** Where the routes take an IAM. */
  private record Routing(IsupMessage iam, Role role) {}

  final transient ServiceTrunk trunk;
  final transient Profile profile;
  @Saved final Facts facts;
  final transient ServiceUser user;
  final transient Links links = new Links();
  @Saved final Lifecycle life;
  final transient Priority priority = new Priority(this);

  @Saved private final boolean incoming;
  @Saved private IsupMessage iam = IsupMessage.of(IAM);
  @Saved private IsupMessage signalledIam = iam;
  private transient @Nullable Routing routing;
  private transient boolean roleOpen;

  private transient Onward onward = Onward.BY_CAUSE;

  ServiceCall(ServiceTrunk trunk, ServiceUser user, boolean incoming) {
    this.trunk = trunk;
    this.user = user;
    this.incoming = incoming;
    profile = trunk.group().profile();
    facts = new Facts(trunk);
    life = new Lifecycle(user, links);
  }

  /** The IAM, with what the procedures have changed in it so far. */
  IsupMessage iam() {
    return iam;
  }

  /** Keeps a change to an incoming IAM even if the call gets no further. */
  void setIam(IsupMessage changed) {
    iam = changed;
  }

  IsupMessage signalledIam() {
    return signalledIam;
  }

  void setSignalledIam(IsupMessage signalled) {
    signalledIam = signalled;
  }

  /** Whether the codes from F0 up have the meanings of 163 TR 75.98. */
  boolean hasNationalParameters() {
    return profile.dialect() == Dialect.GERMAN;
  }

  Onward onward() {
    return onward;
  }

  /** Says what the release that is passing means for the call's other ways. */
  void setOnward(Onward verdict) {
    onward = verdict;
  }

  boolean isIncoming() {
    return incoming;
  }

  /** Until an incoming call has another leg, its routes decide. */
  Role role() {
    return user.role().orElseGet(() -> incoming ? roleByRoutes() : Role.END);
  }

  /** Once it has been so for one procedure it stays so, as that has left the IAM unjudged. */
  boolean leavesRoleOpen() {
    roleOpen = roleOpen || role().equals(Role.UNDECIDED);
    return roleOpen;
  }

  /** The IAM for one attempt, now that its leg is known. Empty if the call has been cleared. */
  Optional<IsupMessage> onward(IsupMessage attempt) {
    return roleOpen ? links.byRole(attempt) : Optional.of(attempt);
  }

  /** The answer is kept while the IAM is the same, so that a reload does not change it. */
  private Role roleByRoutes() {
    if (routing == null || !routing.iam().equals(iam)) {
      routing = new Routing(iam, user.roleByRoutes(iam));
    }
    return routing.role();
  }

  boolean isAnswered() {
    return life.state().isAnswered();
  }

  boolean hasPriority() {
    return priority.isHeld();
  }

  /** The calling number, unless it is absent or "not available". */
  Optional<PartyNumber> callingNumber() {
    return iam.get(CALLING_NUMBER).filter(number -> !number.digits().isEmpty());
  }

  /** Names the call for a line of the log. */
  String describe() {
    return "%s, call from %s to %s"
        .formatted(
            life.state() instanceof ChainState.OnCircuit state ? state.circuit() : trunk.group(),
            callingNumber().map(trunk.numbers()).orElse("an unknown number"),
            iam.get(CALLED_NUMBER).map(trunk.numbers()).orElse(""));
  }

  Cause cause(CauseValue value) {
    return Cause.of(value, profile.location());
  }

  IsupMessage rel(CauseValue value) {
    return IsupMessage.of(REL).with(CAUSE, cause(value));
  }

  /** Clears with cause 29, whose diagnostic names the parameter that asked for the service. */
  void refuse(Parameter<?> request, String why) {
    Cause cause = cause(CauseValue.FACILITY_REJECTED).withDiagnostics(Octets.of(request.code()));
    clear(IsupMessage.of(REL).with(CAUSE, cause), why);
  }

  /** Releases both ways, on our own account. */
  void clear(IsupMessage rel, String why) {
    life.clear(new Release(rel, false, why));
  }

  /** The circuit has ended the call, or none can be had. The procedures may yet save the call. */
  void released(Release release) {
    life.circuitLost();
    links.circuitEnd().released(release);
  }

  /** Whether the user is still there, with a call that has no circuit and was never answered. */
  boolean maySeize() {
    return life.state() instanceof ChainState.NoCircuit;
  }

  void seizeAgain() {
    if (maySeize()) {
      user.seizeAgain();
    }
  }
}
