package org.isupgw.console.monitor;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.function.Supplier;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Role;
import org.jspecify.annotations.Nullable;

/** The overview: how the parts stand, the recent traffic and the alarms. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.VIEWER)
public final class MonitorResource {
  private final Supplier<Monitor> monitor;
  private final Alarms alarms;

  MonitorResource(Supplier<Monitor> monitor, Alarms alarms) {
    this.monitor = monitor;
    this.alarms = alarms;
  }

  @GET
  @Path("api/v1/status")
  @Operation(summary = "Links, media gateways, peers, trunk groups and records, as they stand")
  public Status status() {
    return monitor.get().status();
  }

  @GET
  @Path("api/v1/statistics")
  @Operation(summary = "Call rate, calls in progress, answer ratio and causes of the recent past")
  public Series.Statistics statistics(@QueryParam("minutes") @Nullable String minutes) {
    String asked = minutes == null || minutes.isBlank() ? "5" : minutes.strip();
    return Traffic.STEPS.keySet().stream()
        .filter(span -> span.toString().equals(asked))
        .findFirst()
        .map(monitor.get()::statistics)
        .orElseThrow(() -> new BadRequestException("minutes must be 5, 60 or 1440."));
  }

  @GET
  @Path("api/v1/alarms")
  @Operation(summary = "The alarms that stand, and those that were cleared")
  public Alarms.AlarmList alarms() {
    return alarms.list();
  }
}
