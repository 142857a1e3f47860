package org.isupgw.call.isup;

import java.util.Optional;
import org.isupgw.call.CircuitHolds;
import org.isupgw.call.CircuitHolds.Hold;
import org.isupgw.call.SavedHold;
import org.isupgw.call.tariff.ChargingApplication;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.service.ServiceChain;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.isup.service.ServiceUser;
import org.isupgw.isup.service.TariffApplication;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/** Stands in for the leg of a held circuit whose call ended under an earlier process. */
public final class AdoptedHold implements ServiceUser {
  private final SavedHold saved;
  private final Scheduler scheduler;
  private final Timeline timeline;
  private final ServiceChain chain;
  private final TariffApplication application;
  private @Nullable Hold hold;

  private AdoptedHold(SavedHold saved, Trunk trunk) {
    this.saved = saved;
    ServiceTrunk shared = trunk.services().forCall(saved.callId());
    scheduler = shared.scheduler();
    timeline = new Timeline(scheduler, shared.wallClock().instant());
    application =
        new ChargingApplication(trunk.tariffNetwork(), saved.callId(), this::meter, () -> false);
    chain =
        saved.held().circuit().incoming()
            ? ServiceChain.incoming(shared, this)
            : ServiceChain.outgoing(shared, this);
  }

  /** Takes the circuit, before the relation is first resumed. Empty if it cannot be had. */
  public static Optional<AdoptedHold> of(SavedHold saved, Trunk trunk) {
    AdoptedHold heir = new AdoptedHold(saved, trunk);
    return heir.chain.adopt(saved.held(), heir.timeline) ? Optional.of(heir) : Optional.empty();
  }

  /** Starts its timer, and puts it among the others. */
  public void activate(CircuitHolds holds, Restart restart) {
    chain.activate(restart);
    hold = holds.begin(saved.callId(), chain, saved.own(), timeline);
  }

  @Override
  public void changing() {
    Optional.ofNullable(hold).ifPresent(Hold::changing);
  }

  @Override
  public void holdEnded() {
    Optional.ofNullable(hold).ifPresent(Hold::end);
    hold = null;
  }

  @Override
  public String callId() {
    return saved.callId();
  }

  @Override
  public Meter meter() {
    Meter over = new Meter(scheduler, timeline, this::tariffs, () -> {});
    over.close();
    return over;
  }

  @Override
  public TariffApplication tariffApplication() {
    return application;
  }

  @Override
  public Tariffs tariffs() {
    return Tariffs.NONE;
  }

  @Override
  public Optional<Role> role() {
    return Optional.of(Role.END);
  }

  @Override
  public Role roleByRoutes(IsupMessage iam) {
    return Role.END;
  }

  @Override
  public void received(IsupMessage message) {}

  @Override
  public void released(Release release) {}

  @Override
  public void repeatAttempt(String why) {}
}
