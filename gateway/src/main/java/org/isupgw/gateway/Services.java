package org.isupgw.gateway;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Estate;
import org.isupgw.config.Config;
import org.isupgw.gateway.pair.Duties;
import org.isupgw.gateway.pair.Term;
import org.isupgw.gateway.warm.Rehearsal;
import org.isupgw.runtime.Staging;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gateway's one {@link Service} at a time, and the configuration in force, for any thread. A
 * gateway that stands alone has one service for life.
 */
final class Services implements Duties {
  private static final Logger LOG = LoggerFactory.getLogger(Services.class);
  private static final int RENEWAL_SECONDS = 10;

  private final Supplier<Service.Surroundings> around;
  private final Supplier<Map<String, String>> fingerprint;
  private volatile Config config;

  /** Not complete from the closing of one service until the next is made. */
  private volatile CompletableFuture<Service> present = new CompletableFuture<>();

  /** It has no service before {@link #begin}. */
  Services(
      Config config,
      Supplier<Service.Surroundings> around,
      Supplier<Map<String, String>> fingerprint) {
    this.config = config;
    this.around = around;
    this.fingerprint = fingerprint;
  }

  /** See {@link Service#of}. */
  synchronized void begin(Optional<Term> term) throws IOException {
    present.complete(Service.of(config, around.get(), term));
  }

  /** During a change of role, it waits for the next one. */
  Service present() {
    return present.copy().orTimeout(RENEWAL_SECONDS, TimeUnit.SECONDS).join();
  }

  /** Adds the service's share to what has been staged, and applies it all within one role. */
  synchronized void reconfigure(Config next, Staging staging) throws IOException {
    if (present.isDone()) {
      present.join().stage(next, staging);
    }
    staging.apply();
    config = next;
  }

  @Override
  public void bind() throws IOException {
    Service service = present();
    // Not between the two phases of a reload, which prepares for the state that it finds.
    synchronized (this) {
      service.bind();
    }
  }

  @Override
  public void activate(Estate estate) throws IOException {
    Service service = present();
    synchronized (this) {
      service.activate(estate);
    }
  }

  @Override
  public void detach() {
    close(Service::detach);
  }

  @Override
  public void stop() {
    close(Service::stop);
  }

  @Override
  public void renew(Term term) throws IOException {
    begin(Optional.of(term));
  }

  @Override
  public void post(Runnable task) {
    ifPresent(service -> service.post(task));
  }

  @Override
  public void reclaim() {
    ifPresent(Service::reclaimLinks);
  }

  @Override
  public void clear(SavedCall stray) {
    ifPresent(service -> service.clear(stray));
  }

  @Override
  public Map<String, String> fingerprint() {
    return fingerprint.get();
  }

  @Override
  public void rehearse(BooleanSupplier stop) {
    Rehearsal.run(config, stop);
  }

  /** The journal and the database have all calls, as after a kill. */
  @Override
  public void die(String why) {
    LOG.error("The gateway exits, as {}", why);
    Halt.with(1);
  }

  private synchronized void close(Consumer<Service> way) {
    ifPresent(
        service -> {
          present = new CompletableFuture<>();
          way.accept(service);
        });
  }

  private void ifPresent(Consumer<Service> action) {
    CompletableFuture<Service> now = present;
    if (now.isDone()) {
      action.accept(now.join());
    }
  }
}
