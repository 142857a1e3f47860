package org.isupgw.console.http;

import io.dropwizard.jersey.errors.ErrorMessage;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.call.maintenance.CicRanges;
import org.isupgw.call.maintenance.CircuitAction;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Refusal;
import org.isupgw.console.access.Role;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.isup.Cic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operator's commands on circuits. A command with any fault in it does nothing. */
@Path("api/v1/trunk-groups/{name}/circuits/{cics}/{action}")
public final class CircuitCommandResource {
  private static final Logger LOG = LoggerFactory.getLogger(CircuitCommandResource.class);

  private final Backend backend;

  record Accepted(String trunkGroup, String cics, String action) {}

  public CircuitCommandResource(Backend backend) {
    this.backend = backend;
  }

  @POST
  @Needs(Role.OPERATOR)
  @Operation(summary = "Act on circuits")
  public Response command(
      @PathParam("name") String name,
      @PathParam("cics") String ranges,
      @PathParam("action") String word,
      @Context UriInfo uri) {
    CircuitAction action = action(word);
    // The router would take "1;2" for CIC 1 with a parameter, and leave CIC 2 as it is.
    if (uri.getPath().contains(";")) {
      throw new BadRequestException("The path holds a semicolon; write CICs as in 5 or 1-15,17.");
    }
    List<Cic> cics = cics(ranges);
    requireConfigured(name, cics);
    List<Cic> done;
    try {
      done = backend.command(name, cics, action);
    } catch (IOException e) {
      LOG.error("{}", e.getMessage());
      Response.Status status = Response.Status.SERVICE_UNAVAILABLE;
      return Response.status(status)
          .entity(new ErrorMessage(status.getStatusCode(), e.getMessage()))
          .type(MediaType.APPLICATION_JSON_TYPE)
          .build();
    }
    return Response.accepted(new Accepted(name, CicRanges.format(done), action.word()))
        .type(MediaType.APPLICATION_JSON_TYPE)
        .build();
  }

  /** A standby has no circuits to act on, and cannot promise that the other member will. */
  public static void refuseUnlessActive(PairStatus pair) {
    if (pair.role() != PairRole.ACTIVE) {
      PairStatus.Other other = pair.other();
      String advice =
          other != null && other.role() == PairRole.ACTIVE
              ? "Send the command to member " + other.member() + ", which is active."
              : "It knows of no active member now; try again when there is one.";
      throw new Refusal(409, "Member " + pair.member() + " stands by. " + advice);
    }
  }

  private static CircuitAction action(String word) {
    List<String> words = Arrays.stream(CircuitAction.values()).map(CircuitAction::word).toList();
    if (!words.contains(word)) {
      throw new NotFoundException(
          "There is no action \"%s\"; use one of %s.".formatted(word, String.join(", ", words)));
    }
    return CircuitAction.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private static List<Cic> cics(String ranges) {
    try {
      return CicRanges.parse(ranges);
    } catch (IllegalArgumentException e) {
      throw new BadRequestException(
          "\"%s\" is not a list of CICs; %s.".formatted(ranges, e.getMessage()), e);
    }
  }

  private void requireConfigured(String name, List<Cic> cics) {
    List<CircuitView> all = backend.circuits();
    Set<Cic> own =
        all.stream()
            .filter(circuit -> circuit.trunkGroup().equals(name))
            .map(circuit -> new Cic(circuit.cic()))
            .collect(Collectors.toSet());
    if (own.isEmpty()) {
      List<String> names = all.stream().map(CircuitView::trunkGroup).distinct().toList();
      throw new NotFoundException(
          "There is no trunk group \"%s\"; use one of %s."
              .formatted(name, String.join(", ", names)));
    }
    List<Cic> unknown = cics.stream().filter(cic -> !own.contains(cic)).toList();
    if (!unknown.isEmpty()) {
      throw new NotFoundException(
          "Trunk group %s has no CIC %s; keep to %s."
              .formatted(name, CicRanges.format(unknown), CicRanges.format(own)));
    }
  }
}
