package org.isupgw.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.GatewayCircuits;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.builtin.BuiltinGateway;
import org.isupgw.media.control.ControlledGateway;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Staging;
import org.jspecify.annotations.Nullable;

/** One media gateway through the reloads that it outlasts, under whichever name. */
final class MediaUnit {
  final MediaGateway gateway;
  private volatile MediaGatewayConfig config;
  private volatile Optional<String> fault = Optional.of("it has not answered yet");

  private final CompletableFuture<Boolean> firstUp = new CompletableFuture<>();

  // The call loop's own.
  private Drains.@Nullable Drain drain;
  private final List<Drains.Drain> spanDrains = new ArrayList<>();

  MediaUnit(MediaGatewayConfig config, MediaGateway gateway) {
    this.config = config;
    this.gateway = gateway;
  }

  MediaGatewayConfig config() {
    return config;
  }

  String name() {
    return config.name();
  }

  /** Why it is not up. */
  Optional<String> fault() {
    return fault;
  }

  /** Binds all that a start would, so that one which follows at once cannot fail. */
  void reserve() throws IOException {
    if (gateway instanceof BuiltinGateway builtin) {
      builtin.reserve();
    } else {
      gateway.bind();
    }
  }

  void start(GatewayCircuits circuits) throws IOException {
    gateway.start(new MediaWatch(this::name, circuits, this::setFault));
  }

  /** Completes when it is first up, or else after that time. */
  CompletableFuture<Boolean> upWithin(Duration time) {
    return firstUp.completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Makes other settings ready. The steps of the result are for the call loop. */
  Staging.Staged prepare(MediaGatewayConfig next) throws IOException {
    if (gateway instanceof BuiltinGateway builtin) {
      BuiltinGateway.Change change =
          builtin.prepare(MediaBackEnds.settings((MediaGatewayConfig.Builtin) next));
      return new Staging.Staged() {
        @Override
        public void commit() {
          config = next;
          takeSpansBack();
          change.commit();
        }

        @Override
        public void abandon() {
          change.abandon();
        }
      };
    }
    return () -> {
      if (!next.equals(config)) {
        config = next;
        ((ControlledGateway) gateway).reconfigure(MediaBackEnds.controlSettings(next));
      }
    };
  }

  /** Lets the spans drain that the latest settings have removed or changed; on the loop. */
  void drainSpans(Core core) {
    if (gateway instanceof BuiltinGateway builtin) {
      GatewayCircuits circuits = core.isup().media().on(gateway);
      for (int span : builtin.removedSpans()) {
        spanDrains.add(
            core.drains()
                .add(
                    "span",
                    span + " of " + name(),
                    () -> circuits.sizeOf(span),
                    () -> builtin.closeSpan(span)));
      }
      for (int span : builtin.lingeringSpans()) {
        String which = "of span " + span + " of " + name();
        spanDrains.add(
            core.drains().add("pseudowire", which, () -> builtin.lingeringCalls(span), () -> {}));
      }
    }
  }

  /** Unless it drains already; on the loop. */
  void drain(Core core, Runnable close) {
    if (drain == null) {
      Runnable end =
          () -> {
            takeSpansBack();
            close.run();
          };
      drain = core.isup().media().drain(core.drains(), name(), gateway, end);
    }
  }

  /** Keeps it from being closed, if it drains; on the loop. */
  void takeBack() {
    if (drain != null) {
      drain.takeBack();
      drain = null;
    }
  }

  private void setFault(Optional<String> now) {
    fault = now;
    if (now.isEmpty()) {
      firstUp.complete(true);
    }
  }

  private void takeSpansBack() {
    spanDrains.forEach(Drains.Drain::takeBack);
    spanDrains.clear();
  }
}
