# From the repository's root: docker build -f deploy/Dockerfile -t inventory-worker .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source

# The project files come first, so that the restored packages stay cached while the code changes.
COPY global.json Directory.Build.props Directory.Packages.props ./
COPY src/Directory.Build.props src/
COPY src/InventoryWorker/InventoryWorker.csproj src/InventoryWorker/
COPY src/InventoryWorker.Contracts/InventoryWorker.Contracts.csproj src/InventoryWorker.Contracts/
COPY src/InventoryWorker.Planning/InventoryWorker.Planning.csproj src/InventoryWorker.Planning/
RUN dotnet restore src/InventoryWorker

COPY . .
RUN dotnet publish src/InventoryWorker --no-restore --configuration Release --output /app

# No shell and no package manager. "extra" adds the time zone database, which each location's schedule needs.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
WORKDIR /app
COPY --from=build /app .
USER 1654

# This address is not loopback, so the worker will not start without Inventory__ApiKey.
ENV ASPNETCORE_URLS=http://+:8080 \
    ASPNETCORE_HTTP_PORTS= \
    MASSTRANSIT_USAGE_TELEMETRY=false
EXPOSE 8080
ENTRYPOINT ["dotnet", "inventory-worker.dll"]
CMD ["serve"]
