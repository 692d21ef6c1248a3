namespace Surety.Studies;

/// <summary>Every method that a study can name.</summary>
internal static class MethodCatalog
{
    /// <summary>The method of an analysis that gives only a failure condition.</summary>
    public static readonly Method Default = new AutoMethod();

    public static readonly Method[] All =
    [
        Default,
        new MomentsMethod(),
        new MfosmMethod(),
        new ExactMethod(),
        new FormMethod(),
        new SormMethod(),
        new AmvMethod(),
        new MonteCarloMethod(),
        new LatinHypercubeMethod(),
        new ImportanceMethod(),
        new SubsetMethod(),
        new KrigingMethod(),
        new SobolMethod(),
        new DesignMethod(),
        new OptimizeMethod(),
        new LifetimeMethod(),
        new FrequencyMethod(),
        new RatingMethod(),
        new LeveeMethod(),
        new DeratingMethod(),
        new FaultTreeMethod(),
        new EventTreeMethod(),
        new DeteriorationMethod(),
        new BridgeSystemMethod(),
        new MaintenanceMethod(),
        new BoundsMethod(),
        new UpdateMethod(),
        new PinchingMethod(),
        new RankingMethod(),
        new SeismicMethod(),
    ];
}
