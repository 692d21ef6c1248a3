# The water surface of a trapezoidal river in steady, subcritical flow, by the standard step method:
# going upstream from the mouth, each section's depth balances its energy against the friction loss.

!/^#/ && NF >= 2 { given[$1] = $2 + 0 }

function area(y) { return y * (given["width"] + given["side_slope"] * y) }
function velocity(y) { return given["flow"] / area(y) }
function energy(y) { return y + velocity(y) ^ 2 / (2 * 9.81) }
function froude_squared(y) { return velocity(y) ^ 2 * (given["width"] + 2 * given["side_slope"] * y) / (9.81 * area(y)) }

# Manning's formula.
function friction_slope(y,    radius) {
    radius = area(y) / (given["width"] + 2 * y * sqrt(1 + given["side_slope"] ^ 2))
    return (given["roughness"] * velocity(y)) ^ 2 / radius ^ (4 / 3)
}

function critical_depth(    low, high, i) {
    low = 0; high = 100
    for (i = 0; i < 45; i++) if (froude_squared((low + high) / 2) > 1) low = (low + high) / 2; else high = (low + high) / 2
    return high
}

function depth_upstream(y, step,    needed, low, high, middle, i) {
    needed = energy(y) + step * (friction_slope(y) / 2 - given["bed_slope"])
    low = critical; high = 100
    for (i = 0; i < 40; i++) {
        middle = (low + high) / 2
        if (energy(middle) - step * friction_slope(middle) / 2 < needed) low = middle; else high = middle
    }
    return high
}

END {
    if (given["roughness"] <= 0) { print "the roughness must be positive" > "/dev/stderr"; exit 1 }
    if (given["flow"] < 0) given["flow"] = 0
    critical = critical_depth()
    depth = given["mouth_level"] > critical ? given["mouth_level"] : critical
    fastest = velocity(depth)
    for (section = 1; section <= 30; section++) {
        depth = depth_upstream(depth, given["length"] / 30)
        if (velocity(depth) > fastest) fastest = velocity(depth)
    }
    printf "level at the town = %.4f m\n", depth + given["bed_slope"] * given["length"]
    printf "greatest velocity = %.4f m/s\n", fastest
}
