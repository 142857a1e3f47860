package org.isupgw.gateway;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.config.Config;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.builtin.BuiltinGateway;
import org.isupgw.media.builtin.BuiltinSettings;
import org.isupgw.media.builtin.SpanSettings;
import org.isupgw.media.builtin.TonePlan;
import org.isupgw.media.h248.H248Gateway;
import org.isupgw.media.h248.H248Settings;
import org.isupgw.media.mgcp.MgcpGateway;
import org.isupgw.media.mgcp.MgcpSettings;
import org.isupgw.sdp.Codec;

/** Makes the media back ends that a configuration asks for. */
final class MediaGateways {
  private MediaGateways() {}

  /** By name, and not yet started. */
  static Map<String, MediaGateway> of(Config config, ScheduledExecutorService loop) {
    Map<String, MediaGateway> gateways = new LinkedHashMap<>();
    for (MediaGatewayConfig gateway : config.mediaGateways()) {
      if (gateway instanceof MediaGatewayConfig.H248 h248) {
        gateways.put(gateway.name(), new H248Gateway(settings(h248, config), loop));
        continue;
      }
      gateways.put(
          gateway.name(),
          gateway instanceof MediaGatewayConfig.Mgcp mgcp
              ? new MgcpGateway(settings(mgcp, config), loop)
              : new BuiltinGateway(settings((MediaGatewayConfig.Builtin) gateway), loop));
    }
    return gateways;
  }

  private static MgcpSettings settings(MediaGatewayConfig.Mgcp mgcp, Config config) {
    List<String> endpoints =
        config.trunkGroups().stream()
            .flatMap(group -> group.circuits().stream())
            .filter(circuit -> circuit.mediaGateway().equals(mgcp.name()))
            .map(circuit -> circuit.endpoint())
            .toList();
    return new MgcpSettings(
        mgcp.name(),
        mgcp.address(),
        mgcp.listen(),
        endpoints,
        mgcp.auditInterval(),
        codecs(mgcp.codecs()),
        mgcp.t38(),
        mgcp.resourceEndpoint(),
        mgcp.keepCalls());
  }

  private static H248Settings settings(MediaGatewayConfig.H248 h248, Config config) {
    MgcpSettings common = settings(h248.common(), config);
    return new H248Settings(
        common.name(),
        H248Settings.Transport.valueOf(h248.transport().toUpperCase(Locale.ROOT)),
        common.address(),
        common.listen(),
        h248.messageId(),
        common.endpoints(),
        common.auditInterval(),
        common.codecs(),
        common.t38(),
        h248.resources(),
        common.keepCalls());
  }

  private static List<Codec> codecs(List<String> names) {
    List<Codec> codecs = new ArrayList<>();
    for (String name : names) {
      codecs.add(Codec.named(name).orElseThrow());
    }
    return codecs;
  }

  private static BuiltinSettings settings(MediaGatewayConfig.Builtin builtin) {
    MediaGatewayConfig.Rtp rtp = builtin.rtp();
    List<SpanSettings> spans =
        builtin.spans().stream()
            .map(
                span ->
                    new SpanSettings(
                        span.span(),
                        span.listen(),
                        span.address(),
                        span.timeslots(),
                        span.framesPerPacket()))
            .toList();
    BuiltinSettings.Options options =
        new BuiltinSettings.Options(
            rtp.latching(),
            rtp.timeout(),
            builtin.holdOff(),
            TonePlan.valueOf(builtin.tones().name()),
            builtin.announcements());
    return new BuiltinSettings(
        builtin.name(),
        rtp.address(),
        rtp.advertise(),
        rtp.firstPort(),
        rtp.lastPort(),
        spans,
        options);
  }
}
