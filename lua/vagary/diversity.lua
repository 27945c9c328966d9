return (require "vagary.distance.diversity")
