return (require "vagary.distance.distances")
