package org.isupgw.console.monitor;

import com.google.common.collect.Lists;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Trial;
import org.isupgw.config.RouteConfig;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Role;
import org.jspecify.annotations.Nullable;

/** The routes in force, and what they would do with a call. */
@Path("api/v1/routes")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.VIEWER)
public final class RoutesResource {
  private final Supplier<Router> router;

  RoutesResource(Supplier<Router> router) {
    this.router = router;
  }

  @GET
  @Operation(summary = "The routes, in the order of the files")
  public List<RouteView> routes(
      @QueryParam("search") @Nullable String search, @QueryParam("limit") @Nullable String limit) {
    String most = given(limit);
    if (most != null && !most.matches("[0-9]{1,9}")) {
      throw new BadRequestException("The limit must be a whole number.");
    }
    String text = Objects.requireNonNullElse(number(search), "").toLowerCase(Locale.ROOT);
    List<RouteConfig> found =
        router.get().config().routes().stream()
            .filter(route -> text.isEmpty() || RouteView.mentions(route, text))
            .limit(most == null ? Long.MAX_VALUE : Integer.parseInt(most))
            .toList();
    // Each is made as it is written out, since route files have rows by the hundred thousand.
    return Lists.transform(found, RouteView::of);
  }

  @GET
  @Path("test")
  @Operation(summary = "What a call would do, and why")
  public Trial.Verdict test(
      @QueryParam("from") @Nullable String from,
      @QueryParam("called") @Nullable String called,
      @QueryParam("calling") @Nullable String calling,
      @QueryParam("category") @Nullable String category,
      @QueryParam("bearer") @Nullable String bearer,
      @QueryParam("time") @Nullable String time) {
    String source = given(from);
    String number = number(called);
    if (source == null || number == null) {
      throw new BadRequestException("Give from, a trunk group or peer, and called, a number.");
    }
    try {
      return new Trial(source, number, number(calling), given(category), given(bearer))
          .run(router.get(), given(time));
    } catch (Trial.Misuse e) {
      throw new BadRequestException(e.getMessage() + ".", e);
    }
  }

  private static @Nullable String given(@Nullable String text) {
    return text == null || text.isBlank() ? null : text.strip();
  }

  /** The plus sign of a number arrives as a space unless the client escaped it. */
  private static @Nullable String number(@Nullable String text) {
    return given(
        text == null ? null : text.replaceFirst("^(tel:|sips?:|withheld:)? (?=[1-9])", "$1+"));
  }
}
